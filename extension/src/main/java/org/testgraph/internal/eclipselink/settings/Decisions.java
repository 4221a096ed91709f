package org.testgraph.internal.eclipselink.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The table in {@code decisions.txt}, joined to the fields of the EclipseLink that is in use. */
final class Decisions {
  static final String ECLIPSELINK = "org.eclipse.persistence.";
  static final Decisions KNOWN = new Decisions(text());

  /** A field that must be read, because its value matters. */
  record Setting(Field field, Decision decision) {}

  private final Map<String, Map<String, Decision>> byClass = new HashMap<>();
  private final Map<Class<?>, List<Setting>> settings = new ConcurrentHashMap<>();

  Decisions(String table) {
    Map<String, Decision> fields = new HashMap<>();
    for (String line : table.lines().toList()) {
      if (line.startsWith("[")) {
        fields = new HashMap<>();
        byClass.put(ECLIPSELINK + line.substring(1, line.length() - 1), fields);
      } else if (!line.isBlank() && !line.startsWith("#")) {
        int colon = line.indexOf(':');
        Decision decision = Decision.parse(words(line.substring(0, colon)));
        for (String field : words(line.substring(colon + 1))) {
          fields.put(field, decision);
        }
      }
    }
  }

  static String text() {
    try (InputStream in = Decisions.class.getResourceAsStream("decisions.txt")) {
      return new String(requireNonNull(in).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> words(String text) {
    return List.of(text.strip().split(" +"));
  }

  Set<String> classNames() {
    return byClass.keySet();
  }

  /** The settings of a class and its superclasses, or null if the class was never decided. */
  @Nullable List<Setting> settingsOf(Class<?> type) {
    return byClass.containsKey(type.getName()) ? settings.computeIfAbsent(type, this::read) : null;
  }

  private List<Setting> read(Class<?> type) {
    List<Setting> found = new ArrayList<>();
    for (Field field : fieldsOf(type)) {
      Decision decision = find(field);
      if (!(decision instanceof Decision.Same)) {
        field.setAccessible(true);
        found.add(
            new Setting(
                field, decision == null ? new Decision.WhenSet(Effect.ofUnknown()) : decision));
      }
    }
    return found;
  }

  /** The fields of a class and its superclasses that the table does not have. */
  List<Field> undecided(Class<?> type) {
    return fieldsOf(type).stream().filter(field -> find(field) == null).toList();
  }

  private @Nullable Decision find(Field field) {
    return byClass.getOrDefault(field.getDeclaringClass().getName(), Map.of()).get(field.getName());
  }

  private static List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          fields.add(field);
        }
      }
    }
    return fields;
  }
}
