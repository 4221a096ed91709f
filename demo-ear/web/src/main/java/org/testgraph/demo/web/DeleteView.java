package org.testgraph.demo.web;

import static java.util.Objects.requireNonNull;

import jakarta.annotation.PostConstruct;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.Plan;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;
import org.testgraph.demo.ejb.NoSuchRowException;
import org.testgraph.demo.ejb.ParentService;
import org.testgraph.demo.ejb.PlainJpaService;

/** The list of parents, and the delete that is waiting to be confirmed. */
@Named
@ViewScoped
public class DeleteView implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SHOWN = 20;

  @Inject ParentService service;
  @Inject PlainJpaService plain;

  /** Kept with the view, so that a button acts on the row that the visitor saw beside it. */
  private List<Parent> parents = List.of();

  private List<Child> withoutParent = List.of();
  private @Nullable Parent chosen;
  private @Nullable Plan plan;
  private @Nullable Outcome outcome;

  @PostConstruct
  public void reset() {
    parents = service.latest(SHOWN);
    withoutParent = service.latestWithoutParent(SHOWN);
    chosen = null;
    plan = null;
    outcome = null;
  }

  public void preview(Parent parent) {
    chosen = parent;
    act(
        id -> {
          plan = service.previewDelete(id);
          return null;
        });
  }

  public void delete() {
    act(id -> deleted(service.delete(id), "persister", Snippets.DELETE));
  }

  public void deleteThroughHook() {
    act(id -> deleted(service.deleteThroughHook(id), "hook", Snippets.DELETE_HOOK));
  }

  public void deletePlain() {
    act(id -> Outcome.ofPlainJpa(plain.tryDelete(id), Snippets.DELETE_PLAIN));
  }

  private void act(LongFunction<@Nullable Outcome> action) {
    try {
      outcome = chosen == null ? outcome : action.apply(requireNonNull(chosen.getId()));
    } catch (NoSuchRowException gone) {
      reset();
      outcome = Outcome.refused(gone.getMessage());
    }
  }

  private Outcome deleted(Plan done, String way, String code) {
    String name = requireNonNull(chosen).getName();
    reset();
    String children =
        Outcome.count(done.count(Plan.Action.UNLINK, Child.class), "child stays", "children stay");
    return Outcome.done(
        "Deleted " + name + " through the " + way + ". " + children + ", with no parent.", code);
  }

  public List<Parent> getParents() {
    return parents;
  }

  public List<Child> getWithoutParent() {
    return withoutParent;
  }

  public @Nullable Parent getChosen() {
    return chosen;
  }

  public String getPlan() {
    return String.valueOf(plan);
  }

  public String getPreviewCode() {
    return Snippets.PREVIEW;
  }

  public @Nullable Outcome getOutcome() {
    return outcome;
  }
}
