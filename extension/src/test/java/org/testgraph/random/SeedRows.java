package org.testgraph.random;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.random.RandomModel.KeyKind;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;

/**
 * Random rows for a model, as SQL. Each type has the rows 1 to {@link #ROWS}, and the last is
 * hidden where it can be.
 */
final class SeedRows {
  static final int ROWS = 4;

  private final RandomModel model;
  private final Random random;
  private final List<String> statements = new ArrayList<>();

  SeedRows(RandomModel model, Random random) {
    this.model = model;
    this.random = random;
    statements.add(
        model.types().stream().anyMatch(type -> type.key() == KeyKind.GENERATED)
            ? "UPDATE SEQUENCE SET SEQ_COUNT = 100"
            : "");
    model.types().forEach(type -> IntStream.rangeClosed(1, ROWS).forEach(row -> insert(type, row)));
    model.links().stream().filter(link -> !link.is(Option.REQUIRED)).forEach(this::link);
    for (EntitySpec type : model.types()) {
      if (type.has(Feature.HISTORY)) {
        statements.add(
            "INSERT INTO %s_H SELECT e.*, '2001-01-01 00:00:00', %s FROM %1$s e"
                .formatted(type.name(), Engine.isInnoDb() ? "NULL" : "CAST(NULL AS TIMESTAMP)"));
      }
    }
    statements.remove("");
  }

  List<String> statements() {
    return statements;
  }

  static String name(EntitySpec type, int row) {
    return type.name() + "r" + row;
  }

  static boolean isSubclass(EntitySpec type, int row) {
    return type.has(Feature.SINGLE_TABLE, Feature.JOINED) && row % 2 == 0;
  }

  /** The statement that points a row's foreign key at another row, or at none if that is 0. */
  static String relink(Link link, int referrer, int referenced) {
    List<String> values = link.referenced().keyValues(referenced);
    return "UPDATE %s SET %s WHERE id = %s"
        .formatted(
            link.referrer().name(),
            IntStream.range(0, values.size())
                .mapToObj(
                    i -> link.columns().get(i) + " = " + (referenced == 0 ? "NULL" : values.get(i)))
                .collect(Collectors.joining(", ")),
            link.referrer().keyValues(referrer).get(0));
  }

  private void insert(EntitySpec type, int row) {
    Map<String, String> values = key(type, "", row);
    values.put("name", "'" + name(type, row) + "'");
    values.put("gone", "0");
    values.put("tenancy", type.hides() && row == ROWS ? "'them'" : "'us'");
    if (type.has(Feature.VERSION, Feature.TIMESTAMP)) {
      values.put(
          "version",
          type.has(Feature.VERSION) ? "" + (1 + random.nextInt(2)) : "'2001-01-01 00:00:00'");
    }
    if (type.has(Feature.SINGLE_TABLE) || (type.has(Feature.JOINED) && !Provider.isHibernate())) {
      values.put("DTYPE", "'" + type.name() + (isSubclass(type, row) ? "Sub'" : "'"));
    }
    for (Link link : model.linksOf(type)) {
      if (link.is(Option.REQUIRED) && !link.is(Option.SHARES_ID)) {
        values.putAll(
            key(
                link.target(),
                link.name() + "_",
                link.kind() == Kind.ONE_TO_ONE ? row : target(link, row)));
      }
    }
    insert(type.name(), values);
    if (type.has(Feature.SECONDARY_TABLE) || (type.has(Feature.JOINED) && isSubclass(type, row))) {
      insert(type.name() + (type.has(Feature.JOINED) ? "Sub" : "More"), key(type, "", row));
    }
    if (type.has(Feature.AUDITED) && row == 2) {
      insert(type.name() + "Audit", key(type, "", row));
    }
    if (type.has(Feature.ELEMENTS)) {
      Map<String, String> tag = key(type, "from_", row);
      tag.put("tag", "'t'");
      insert(type.name() + "Tags", tag);
    }
  }

  /** The last rows mostly keep to themselves, or hidden ones would block nearly every removal. */
  private int target(Link link, int row) {
    int target =
        random.nextInt(6) == 0
            ? 1 + random.nextInt(ROWS)
            : row == ROWS ? ROWS : 1 + random.nextInt(ROWS - 1);
    // Hibernate cannot load a row whose to-one leads to a hidden one.
    return target == ROWS && Provider.isHibernate() && !link.isMany() && link.target().hides()
        ? 1
        : target;
  }

  private void link(Link link) {
    Map<Integer, Integer> places = new HashMap<>();
    Set<List<Integer>> taken = new HashSet<>();
    for (int i = 0; i < ROWS * (link.kind() == Kind.MANY_TO_MANY ? 2 : 1); i++) {
      int referrer = 1 + i % ROWS;
      int referenced = target(link, referrer);
      if (random.nextInt(4) == 0
          || !taken.add(
              link.kind() == Kind.ONE_TO_ONE
                  ? List.of(referenced)
                  : List.of(referrer, referenced))) {
        continue;
      }
      // EclipseLink would close the gap that a hidden member leaves in a list, whenever it writes
      // that.
      boolean loadsAll =
          Provider.isHibernate() && link.isMany() && link.target().has(Feature.JOIN_EXPRESSION);
      if ((link.is(Option.ORDERED) || loadsAll)
          && link.target().hides()
          && (link.kind() == Kind.ONE_TO_MANY ? referrer : referenced) == ROWS) {
        continue;
      }
      String place =
          ""
              + (places.merge(
                      link.kind() == Kind.ONE_TO_MANY ? referenced : referrer, 1, Integer::sum)
                  - 1);
      if (link.kind() == Kind.MANY_TO_MANY) {
        Map<String, String> values = key(link.owner(), "from_", referrer);
        values.putAll(key(link.target(), link.name() + "_", referenced));
        if (link.is(Option.ORDERED)) {
          values.put(link.name() + "_place", place);
        }
        insert(link.name(), values);
      } else {
        String update = relink(link, referrer, referenced);
        statements.add(
            link.is(Option.ORDERED)
                ? update.replace(" SET ", " SET " + link.name() + "_place = " + place + ", ")
                : update);
      }
    }
  }

  private static Map<String, String> key(EntitySpec type, String prefix, int row) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int i = 0; i < type.keyColumns(prefix).size(); i++) {
      values.put(type.keyColumns(prefix).get(i), type.keyValues(row).get(i));
    }
    return values;
  }

  private void insert(String table, Map<String, String> values) {
    statements.add(
        "INSERT INTO %s (%s) VALUES (%s)"
            .formatted(
                table, String.join(", ", values.keySet()), String.join(", ", values.values())));
  }
}
