package org.testgraph.internal.sql.schema;

import jakarta.persistence.PersistenceException;
import jakarta.persistence.RollbackException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.RecipeLine;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.SchemaCache;
import org.testgraph.internal.sql.catalog.UniqueIndex;
import org.testgraph.internal.store.AncestorPaths;
import org.testgraph.internal.store.CallbackFailures;

/**
 * Says which entity and operation the database has refused. Only for {@code create} does it go by
 * the catalog, and then by facts that were read before the failure.
 */
public record DatabaseErrors(Model model, SchemaCache schema) {
  private static final Pattern WRITE =
      Pattern.compile(
          "\\b(INSERT INTO|UPDATE|DELETE (?:\\S+ )?FROM) +((?:\"[^\"]*\"|`[^`]*`|[^\\s(])+)");

  /**
   * Returns an exception of the same kind that explains a database error, or else the failure
   * itself. It also lets the schema be read anew, because a migration may have run.
   *
   * @param sql the statement that failed, if the provider knows it
   * @param entity the class that the provider was writing, if it knows that
   */
  public RuntimeException explain(
      String call, RuntimeException failure, String sql, @Nullable Class<?> entity) {
    SQLException error =
        CallbackFailures.databaseError(failure).map(DatabaseErrors::detailOf).orElse(null);
    if (error == null) {
      return failure;
    }
    Catalog known = schema.known();
    schema.forget();
    // A batch's statement is in the message, if anywhere. Lower case there is the database's prose.
    Matcher write =
        sql.isEmpty()
            ? WRITE.matcher(Objects.toString(error.getMessage(), ""))
            : Pattern.compile(WRITE.pattern(), Pattern.CASE_INSENSITIVE).matcher(sql.strip());
    boolean wrote = sql.isEmpty() ? write.find() : write.lookingAt();
    boolean atCommit = failure.getClass() == RollbackException.class;
    if (!atCommit
        && (failure.getClass() != PersistenceException.class || failure.getCause() == error)) {
      return failure;
    }
    String what = atCommit ? "to commit" : "a statement";

    String hint = "";
    String recipe = "";
    if (wrote) {
      String verb = write.group(1).replaceAll(" .*", "").toLowerCase(Locale.ROOT);
      EntityType type = typeIn(write.group(2), entity);
      what = "to %s %s".formatted(verb, type == null ? rowsIn(write.group(2)) : "a " + type);
      EntityType owner = type != null ? type : ownerOf(write.group(2));
      if (owner != null && call.equals("create") && verb.equals("insert")) {
        Predicate<Column> blamed = blamed(owner, error, known);
        List<String> names =
            type != null ? culprits(type, blamed) : partIn(owner, write.group(2)).stream().toList();
        what += AncestorPaths.in(failure, owner).map(path -> ", at " + path).orElse("");
        String hopeless = beyondValues(owner, error, known);
        if (hopeless != null) {
          hint = "No value of yours can help: %s. ".formatted(hopeless);
        } else if (!names.isEmpty()) {
          hint =
              "Set %s.%s in the values that you pass to create. "
                  .formatted(owner, String.join(" or " + owner + ".", names));
          recipe =
              "\nOr set it once for all calls: "
                  + RecipeLine.of(Map.of(owner.javaType(), names.subList(0, 1)));
        } else {
          hint = otherCause(owner, error, known, blamed);
        }
      }
    }
    String message =
        "%s failed: the database refused %s. %sIt says: %s%s"
            .formatted(call, what, hint, error.getMessage(), recipe);
    return atCommit
        ? new RollbackException(message, failure.getCause())
        : new PersistenceException(message, failure.getCause());
  }

  /** The cause and the cure, if no attribute that a caller could set is to blame; else empty. */
  private static String otherCause(
      EntityType type, SQLException error, Catalog catalog, Predicate<Column> blamed) {
    if (isIdTaken(type, error, catalog)) {
      return "Its generator gave an id that a row has already. If a migration inserts rows with"
          + " ids, let it restart the sequence above them. ";
    }
    Optional<String> unwritten = attributes(type, Set.of(Role.DERIVED), blamed).findFirst();
    if (unwritten.isPresent()) {
      return "The mapping does not insert %s.%s, so no value of yours can help. Give its column a default, or make it insertable. "
          .formatted(type, unwritten.get());
    }
    boolean isAboutNull =
        String.valueOf(error.getSQLState()).matches("23502|HY000|23000")
            && Objects.toString(error.getMessage(), "").matches("(?is).*(null|default).*");
    String unmapped =
        "No value of yours can help: no attribute of %s maps the column %s. Map it, or give it a"
            + " default. ";
    return type.tables().ids().stream()
        .flatMap(id -> catalog.storedColumns(id.table()).values().stream())
        .filter(each -> each.refusesNull() && !each.hasDefault())
        .filter(each -> isAboutNull && blamed.test(each.column()))
        .findFirst()
        .map(each -> unmapped.formatted(type, each.column().name()))
        .orElse("");
  }

  /** The cause and the cure, if the schema and the mapping do not fit whatever the values. */
  private static @Nullable String beyondValues(
      EntityType type, SQLException error, Catalog catalog) {
    String state = Objects.toString(error.getSQLState(), "");
    if (state.equals("42804")) {
      return "the mapping sends another type than the column has. Map the column's own type";
    }
    if (state.matches("42703|42S22|42X14")) {
      return "the table lacks a column that the mapping names. Add it, or mend the mapping";
    }
    if (state.matches("428C9|42Z23|42XA3|90154")
        || (state.equals("HY000") && error.getErrorCode() == 3105)) {
      return "the database generates a column that the mapping inserts. Map it with insertable ="
          + " false";
    }
    return type.tables().ids().stream()
            .anyMatch(id -> catalog.partitions(id.table()).filter("FALSE"::equals).isPresent())
        ? "its table has no partition. Add one first"
        : null;
  }

  /** Derby says what was wrong with a batch only in the next exception. */
  private static SQLException detailOf(SQLException error) {
    SQLException next = error.getNextException();
    return next != null && "XJ208".equals(error.getSQLState()) ? next : error;
  }

  private @Nullable EntityType typeIn(String table, @Nullable Class<?> entity) {
    Predicate<Key> isInTable = id -> id.table().sql().equalsIgnoreCase(table);
    List<EntityType> types =
        model.types().stream()
            .filter(type -> type.tables().ids().stream().anyMatch(isInTable))
            .toList();
    return types.stream()
        .filter(type -> type.javaType() == entity)
        .findAny()
        .orElse(highest(types));
  }

  private static @Nullable EntityType highest(List<EntityType> types) {
    return types.stream()
        .reduce((one, other) -> other.javaType().isAssignableFrom(one.javaType()) ? other : one)
        .orElse(null);
  }

  /** The entity whose elements or join rows are in the table. */
  private @Nullable EntityType ownerOf(String table) {
    return highest(model.types().stream().filter(type -> partIn(type, table).isPresent()).toList());
  }

  private String rowsIn(String table) {
    EntityType owner = ownerOf(table);
    return owner == null
        ? "a row of the table " + table
        : "a row of " + owner + "." + partIn(owner, table).orElseThrow();
  }

  private static Optional<String> partIn(EntityType type, String table) {
    return type.tables().parts().entrySet().stream()
        .filter(part -> part.getValue().columns().table().sql().equalsIgnoreCase(table))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** Tells the columns that are in the constraint that failed, or else in the message. */
  private static Predicate<Column> blamed(EntityType type, SQLException error, Catalog catalog) {
    // Past this, a message repeats the statement, and so has every column.
    String message =
        Objects.toString(error.getMessage(), "")
            .replaceAll(
                "(?s)^Batch entry.*was aborted:|(; SQL statement|Detail: Failing row|Where: |Query"
                    + " is:).*",
                "");
    List<String> texts = new ArrayList<>();
    for (Key id : type.tables().ids()) {
      catalog.checks(id.table()).entrySet().stream()
          .filter(check -> UniqueIndex.mentions(message, check.getKey()))
          .forEach(check -> texts.add(check.getValue().replaceAll("'[^']*'", "")));
      catalog.uniqueIndexes(id.table()).stream()
          .filter(index -> UniqueIndex.mentions(message, index.name()))
          .forEach(index -> texts.addAll(index.parts()));
    }
    if (!texts.isEmpty()) {
      return column -> texts.stream().anyMatch(text -> UniqueIndex.mentions(text, column.name()));
    }
    // In the database's own prose, only a quoted word is a name. A trigger's may have one anywhere.
    if (!Objects.toString(error.getSQLState(), "").matches("2[23].*|42.*|HY.*")) {
      return column -> UniqueIndex.mentions(message, column.name());
    }
    String quoted = "(?i)(?<!relation |table )[\"'`(]%s[\"'`) ]";
    return column ->
        Pattern.compile(quoted.formatted(Pattern.quote(column.name()))).matcher(message).find();
  }

  private static Stream<String> attributes(
      EntityType type, Set<Role> roles, Predicate<Column> blamed) {
    return type.attributes().stream()
        .filter(each -> roles.contains(each.role()))
        .filter(each -> each.column() != null && blamed.test(each.column()))
        .map(Attribute::name);
  }

  /** Names the attributes that a caller could set to mend the blamed columns. */
  private static List<String> culprits(EntityType type, Predicate<Column> blamed) {
    Stream<String> basics = attributes(type, Set.of(Role.BASIC, Role.ASSIGNED_ID), blamed);
    Stream<String> links =
        type.associations().stream()
            .filter(each -> each.storage() == Storage.COLUMN)
            .filter(
                each ->
                    each.tableFromReferrer().target().columns().columns().stream().anyMatch(blamed))
            .map(Association::name);
    return Stream.concat(basics, links).toList();
  }

  private static boolean isIdTaken(EntityType type, SQLException error, Catalog catalog) {
    Key id = type.tables().id();
    List<String> columns = catalog.stored(id).stream().map(Column::name).toList();
    String message = Objects.toString(error.getMessage(), "");
    return type.has(Trait.GENERATED_ID)
        && catalog.uniqueIndexes(id.table()).stream()
            .filter(index -> index.parts().equals(columns))
            .anyMatch(index -> UniqueIndex.mentions(message, index.name()));
  }
}
