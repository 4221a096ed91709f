package org.testgraph.demo.api;

import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.demo.web.Texts;

/**
 * Reads the fields of one JSON object, and refuses a bad one by its path. Unknown fields are
 * ignored, so that a client can send back what it got.
 */
record Input(JsonObject json, String path, Texts texts) {

  /** The object that is a request's whole body. */
  static Input read(InputStream body, HttpHeaders headers, Texts texts) {
    return new Input(Bodies.read(body, headers.getMediaType()), "", texts);
  }

  private @Nullable JsonValue get(String field) {
    JsonValue value = json.get(field);
    return JsonValue.NULL.equals(value) ? null : value;
  }

  Problem problem(String field, String complaint) {
    return Problem.inField(path + field, complaint);
  }

  Input require(String field) {
    if (get(field) == null) {
      throw problem(field, "is missing");
    }
    return this;
  }

  /**
   * The text for the entity attribute of the same name, trimmed and checked against its
   * constraints.
   */
  String text(Class<?> entity, String field) {
    if (!(require(field).get(field) instanceof JsonString string)) {
      throw problem(field, "must be a string");
    }
    String text = Texts.trim(string.getString());
    texts
        .complaint(entity, field, text)
        .ifPresent(
            complaint -> {
              throw problem(field, complaint);
            });
    return text;
  }

  @Nullable Long number(String field) {
    JsonValue value = get(field);
    if (value == null) {
      return null;
    }
    if (value instanceof JsonNumber number) {
      try {
        return number.bigDecimalValue().longValueExact();
      } catch (ArithmeticException notWhole) {
        // It is refused below.
      }
    }
    throw problem(field, "must be a whole number");
  }

  /** The objects of an array; none if it is missing. */
  List<Input> objects(String field) {
    JsonValue value = Objects.requireNonNullElse(get(field), JsonValue.EMPTY_JSON_ARRAY);
    if (!(value instanceof JsonArray array)) {
      throw problem(field, "must be an array");
    }
    List<Input> objects = new ArrayList<>();
    for (JsonValue element : array) {
      String place = field + "[" + objects.size() + "]";
      if (!(element instanceof JsonObject object)) {
        throw problem(place, "must be an object");
      }
      objects.add(new Input(object, path + place + ".", texts));
    }
    return objects;
  }

  /**
   * Refuses an id on an object that is to be created, where it would be mistaken for a reference.
   */
  Input withoutId() {
    if (get("id") != null) {
      throw problem("id", "must be left out, because the server gives each new row its id");
    }
    return this;
  }
}
