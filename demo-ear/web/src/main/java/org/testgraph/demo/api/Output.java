package org.testgraph.demo.api;

import static java.util.Objects.requireNonNull;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.Plan;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;
import org.testgraph.demo.domain.Parent;

/** The JSON form of each entity, and of a plan. */
final class Output {
  private static final JsonBuilderFactory JSON = Json.createBuilderFactory(Map.of());

  private Output() {}

  static <T> JsonArray array(List<T> items, Function<T, JsonObject> form) {
    JsonArrayBuilder array = JSON.createArrayBuilder();
    items.forEach(item -> array.add(form.apply(item)));
    return array.build();
  }

  private static JsonObjectBuilder row(@Nullable Long id) {
    return JSON.createObjectBuilder().add("id", requireNonNull(id));
  }

  static JsonObject parent(Parent parent) {
    return row(parent.getId())
        .add("name", parent.getName())
        .add("children", array(parent.getChildren(), Output::child))
        .build();
  }

  static JsonObject child(Child child) {
    JsonObjectBuilder json = row(child.getId()).add("name", child.getName());
    Parent parent = child.getParent();
    return (parent == null
            ? json.addNull("parentId")
            : json.add("parentId", requireNonNull(parent.getId())))
        .build();
  }

  static JsonObject config(Config config) {
    return row(config.getId())
        .add("version", requireNonNull(config.getVersion()))
        .add("name", config.getName())
        .add("emails", array(config.getEmails(), Output::email))
        .build();
  }

  static JsonObject email(Email email) {
    return row(email.getId())
        .add("address", email.getAddress())
        .add("configId", requireNonNull(requireNonNull(email.getConfig()).getId()))
        .build();
  }

  static JsonObject plan(Plan plan) {
    return JSON.createObjectBuilder()
        .add("deleted", plan.count(Plan.Action.DELETE, Object.class))
        .add("unlinked", plan.count(Plan.Action.UNLINK, Object.class))
        .add(
            "steps",
            array(
                plan.steps(),
                step ->
                    JSON.createObjectBuilder()
                        .add("action", step.action().name())
                        .add("entity", step.entityType().getSimpleName())
                        .add("count", step.count())
                        .add("via", step.via())
                        .build()))
        .build();
  }
}
