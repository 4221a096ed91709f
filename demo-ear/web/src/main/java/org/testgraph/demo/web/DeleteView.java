package org.testgraph.demo.web;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.Plan;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;
import org.testgraph.demo.ejb.NoSuchRowException;
import org.testgraph.demo.ejb.ParentService;
import org.testgraph.demo.ejb.PlainJpaService;

/** The list of parents, and the plan for deleting one. Each request names its parent by id. */
@Named
@RequestScoped
public class DeleteView {
  @Inject ParentService service;
  @Inject PlainJpaService plain;

  private @Nullable List<Parent> parents;
  private @Nullable List<Child> withoutParent;
  private @Nullable Parent chosen;
  private @Nullable Plan plan;
  private @Nullable Outcome outcome;

  /** Faces reads the lists before an action too, and the action may outdate them. */
  public void forgetLists() {
    parents = null;
    withoutParent = null;
  }

  public void preview(long id) {
    act(id, this::showPlan);
  }

  public void delete(long id) {
    act(id, parent -> outcome = deleted(parent, service.delete(id), "persister", Snippets.DELETE));
  }

  public void deleteThroughHook(long id) {
    act(
        id,
        parent ->
            outcome = deleted(parent, service.deleteThroughHook(id), "hook", Snippets.DELETE_HOOK));
  }

  public void deletePlain(long id) {
    act(
        id,
        parent -> {
          outcome = Outcome.ofPlainJpa(plain.tryDelete(id), Snippets.DELETE_PLAIN);
          showPlan(parent);
        });
  }

  private void showPlan(Parent parent) {
    plan = service.previewDelete(requireNonNull(parent.getId()));
    chosen = parent;
  }

  private void act(long id, Consumer<Parent> action) {
    try {
      action.accept(service.find(id));
    } catch (NoSuchRowException gone) {
      outcome = Outcome.refused(gone.getMessage());
    }
    forgetLists();
  }

  private static Outcome deleted(Parent parent, Plan done, String way, String code) {
    String children =
        Outcome.count(done.count(Plan.Action.UNLINK, Child.class), "child stays", "children stay");
    return Outcome.done(
        "Deleted "
            + parent.getName()
            + " through the "
            + way
            + ". "
            + children
            + ", with no parent.",
        code);
  }

  public List<Parent> getParents() {
    if (parents == null) {
      parents = service.latest(Integer.MAX_VALUE);
    }
    return parents;
  }

  public List<Child> getWithoutParent() {
    if (withoutParent == null) {
      withoutParent = service.latestWithoutParent(Integer.MAX_VALUE);
    }
    return withoutParent;
  }

  public @Nullable Parent getChosen() {
    return chosen;
  }

  public List<String> getPlanLines() {
    return plan == null ? List.of() : plan.toString().lines().toList();
  }

  public String getHookCode() {
    return Snippets.ATTACH_HOOK;
  }

  public String getPreviewCode() {
    return Snippets.PREVIEW;
  }

  public @Nullable Outcome getOutcome() {
    return outcome;
  }
}
