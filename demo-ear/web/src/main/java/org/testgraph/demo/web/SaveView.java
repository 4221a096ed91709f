package org.testgraph.demo.web;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;
import org.testgraph.demo.ejb.ParentService;
import org.testgraph.demo.ejb.PlainJpaService;

/** The form that builds a parent with children. */
@Named
@RequestScoped
public class SaveView {
  @Inject ParentService parents;
  @Inject PlainJpaService plain;
  @Inject Texts texts;
  @Inject DeleteView list;

  private String name = "Fox";
  private String children = "Kit\nCub";
  private @Nullable Outcome outcome;

  public void save() {
    attempt(
        names -> {
          Parent parent = parents.create(name, names);
          list.reset();
          return Outcome.done(
              "Saved "
                  + parent.getName()
                  + " and "
                  + Outcome.count(names.size(), "child", "children")
                  + " in one call.",
              Snippets.SAVE);
        });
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
