package org.testgraph.random;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.random.RandomModel.KeyKind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;

/** The statements that tell the database what a model's annotations leave out. */
final class Migration {
  private Migration() {}

  static List<String> of(RandomModel model) {
    List<String> statements = new ArrayList<>();
    Engine engine = Engine.current();
    for (EntitySpec type : model.types()) {
      if (type.has(Feature.STRICT_NAME)) {
        statements.add("ALTER TABLE %s DROP COLUMN name".formatted(type.name()));
        statements.add(
            "ALTER TABLE %s ADD COLUMN name VARCHAR(9) DEFAULT '' NOT NULL".formatted(type.name()));
        statements.add("CREATE UNIQUE INDEX %s_name ON %<s (name)".formatted(type.name()));
      }
      if (type.has(Feature.AUDITED)) {
        String columns =
            type.keyColumns("").stream()
                .map(column -> column + " " + sqlType(type, column))
                .collect(Collectors.joining(", "));
        statements.add("CREATE TABLE %sAudit (%s)".formatted(type.name(), columns));
        statements.add(foreignKey(type.name() + "Audit", type.keyColumns(""), type));
      }
    }
    for (Link link : model.links()) {
      for (String column : link.is(Option.REQUIRED_BY_DDL) ? link.columns() : List.<String>of()) {
        statements.add(
            engine.setNullable(link.owner().name(), column, sqlType(link.target(), column), false));
      }
      if (link.is(Option.PLAIN_KEY)) {
        String rule =
            link.is(Option.CASCADES_BY_DDL)
                ? " ON DELETE CASCADE"
                : link.is(Option.NULLED_BY_DDL) ? " ON DELETE SET NULL" : "";
        statements.add(foreignKey(link.owner().name(), link.columns(), link.target()) + rule);
      }
    }
    return statements;
  }

  private static String sqlType(EntitySpec referenced, String column) {
    return column.endsWith("part") || referenced.key() == KeyKind.TEXT ? "VARCHAR(255)" : "BIGINT";
  }

  private static String foreignKey(String table, List<String> columns, EntitySpec referenced) {
    return "ALTER TABLE %s ADD FOREIGN KEY (%s) REFERENCES %s (%s)"
        .formatted(
            table, inKeyOrder(columns), referenced.name(), inKeyOrder(referenced.keyColumns("")));
  }

  /** InnoDB minds the order of the composite primary key, which EclipseLink makes backwards. */
  private static String inKeyOrder(List<String> columns) {
    return Provider.isHibernate() && Engine.isInnoDb()
        ? String.join(", ", columns)
        : columns.stream().reduce((first, second) -> second + ", " + first).orElseThrow();
  }
}
