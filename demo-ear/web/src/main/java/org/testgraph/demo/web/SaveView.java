package org.testgraph.demo.web;

import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;
import org.testgraph.demo.ejb.ParentService;
import org.testgraph.demo.ejb.PlainJpaService;

/** The form that builds a parent with children. */
@Named
@ViewScoped
public class SaveView implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A save that has gone through: the form as it was sent, and the answer. */
  private record Saved(List<String> form, Outcome outcome) implements Serializable {}

  @Inject ParentService parents;
  @Inject PlainJpaService plain;
  @Inject Texts texts;
  @Inject DeleteView list;

  private String name = "Fox";
  private String children = "Kit\nCub";
  private @Nullable Outcome outcome;
  private @Nullable Saved last;

  /** A form that is sent again, because its answer was lost, gets that answer and saves nothing. */
  public synchronized void save(String ticket) {
    attempt(
        names -> {
          List<String> form = List.of(ticket, name, children);
          if (last == null || !last.form().equals(form)) {
            last = new Saved(form, create(names));
          }
          return last.outcome();
        });
  }

  private Outcome create(List<String> names) {
    Parent parent = parents.create(name, names);
    list.forgetLists();
    String saved = Outcome.count(names.size(), "child", "children");
    return Outcome.done(
        "Saved " + parent.getName() + " and " + saved + " in one call.", Snippets.SAVE);
  }

  public void savePlain() {
    attempt(names -> Outcome.ofPlainJpa(plain.trySave(name, names), Snippets.SAVE_PLAIN));
  }

  private void attempt(Function<List<String>, Outcome> action) {
    name = Texts.trim(name);
    List<String> names = children.lines().map(Texts::trim).filter(line -> !line.isEmpty()).toList();
    Stream<String> ofParent =
        texts.complaint(Parent.class, "name", name).stream()
            .map(complaint -> "The parent's name " + complaint + ".");
    Stream<String> ofChildren =
        names.stream()
            .flatMap(child -> texts.complaint(Child.class, "name", child).stream())
            .map(complaint -> "A child's name " + complaint + ".");
    outcome =
        Stream.concat(ofParent, ofChildren)
            .findFirst()
            .map(Outcome::refused)
            .orElseGet(() -> action.apply(names));
  }

  /** Tells this rendering of the form from every other. */
  public String getTicket() {
    return UUID.randomUUID().toString();
  }

  public String getName() {
    return name;
  }

  public void setName(@Nullable String name) {
    this.name = Objects.requireNonNullElse(name, "");
  }

  public String getChildren() {
    return children;
  }

  public void setChildren(@Nullable String children) {
    this.children = Objects.requireNonNullElse(children, "");
  }

  public @Nullable Outcome getOutcome() {
    return outcome;
  }
}
