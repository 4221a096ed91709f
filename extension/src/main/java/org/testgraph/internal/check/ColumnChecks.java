package org.testgraph.internal.check;

import java.math.BigDecimal;
import java.sql.Types;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.Finding;
import org.testgraph.internal.create.value.Kotlin;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.StoredColumn;
import org.testgraph.internal.store.Habit;

/**
 * Compares what an entity's mapping says of null and of sizes with its real columns.
 *
 * @param selfFilled the attributes that the entity's constructor or callbacks set
 */
record ColumnChecks(SqlStore store, EntityType type, Set<String> selfFilled, Findings findings) {
  /** What the providers take where a mapping states no size. */
  private static final int DEFAULT_LENGTH = 255;

  private static final Set<List<Integer>> DEFAULT_DIGITS = Set.of(List.of(38, 2), List.of(19, 2));

  private Catalog catalog() {
    return store.database().catalog();
  }

  void run() {
    for (Attribute attribute : type.attributes()) {
      stored(attribute.column())
          .ifPresent(
              column -> {
                if (attribute.role() == Role.BASIC) {
                  checkNull(attribute, column);
                }
                checkSize(attribute.name(), attribute, column);
              });
      for (Attribute part : attribute.parts()) {
        stored(part.column())
            .ifPresent(column -> checkSize(attribute.name() + "." + part.name(), part, column));
      }
    }
    type.associations().forEach(this::checkNull);
  }

  private Optional<StoredColumn> stored(@Nullable Column column) {
    return Optional.ofNullable(column)
        .filter(each -> catalog().view(each.table()).isEmpty())
        .flatMap(catalog()::column);
  }

  private void checkNull(Attribute attribute, StoredColumn column) {
    if (!attribute.javaType().isPrimitive()) {
      checkNull(type, attribute.name(), isRequired(attribute), List.of(column));
    } else if (store.has(Habit.FAILS_ON_NULL_PRIMITIVES) || attribute.limits().required()) {
      checkNull(type, attribute.name(), /* required= */ true, List.of(column));
    }
  }

  private static boolean isRequired(Attribute attribute) {
    return attribute.limits().required()
        || attribute.annotations().forbidNull()
        || Kotlin.isRequired(attribute.annotations());
  }

  /** A link counts as required also if a basic attribute that writes its column is required. */
  private void checkNull(Association link) {
    KeyAttributes basics = link.keyAttributes();
    boolean isWrittenByBasics = basics != null && basics.areWritten();
    if (!link.isForeignKey()
        || (link.is(Flag.READ_ONLY) && !isWrittenByBasics)
        || link.is(Flag.PART_OF_ID)
        || link.is(Flag.SHARES_ID)) {
      return;
    }
    LinkTable table = link.tableFromReferrer();
    EntityType holder = link.storage() == Storage.COLUMN ? type : store.model().type(link.target());
    List<StoredColumn> columns =
        table.target().columns().columns().stream()
            .flatMap(column -> stored(column).stream())
            .toList();
    if (columns.isEmpty() || !holder.linksWithin(link).isEmpty()) {
      return;
    }
    List<Attribute> writers =
        holder.attributes().stream()
            .filter(
                each ->
                    isWrittenByBasics
                        && stored(each.column()).filter(columns::contains).isPresent())
            .toList();
    boolean required =
        link.is(Flag.REQUIRED)
            || Kotlin.isRequired(link.annotations())
            || writers.stream().anyMatch(each -> each.javaType().isPrimitive() || isRequired(each));
    if (writers.stream().noneMatch(Attribute::isId)) {
      String name = writers.isEmpty() || holder != type ? link.name() : writers.get(0).name();
      checkNull(holder, name, required, columns);
    }
  }

  /** The columns are in the rows of {@code holder}. */
  private void checkNull(
      EntityType holder, String name, boolean required, List<StoredColumn> columns) {
    Column first = columns.get(0).column();
    if (columns.stream().allMatch(StoredColumn::hasDefault)
        || catalog().hasInsertTrigger(first.table())) {
      return;
    }
    if (required
        && columns.stream().allMatch(StoredColumn::takesNull)
        && !hasRowsWithout(holder, name, first.table())) {
      findings.add(
          Finding.Kind.NULLABILITY,
          type,
          name,
          "The mapping requires a value, but the column %s takes null. A row that SQL leaves null there may fail to load or to save. Make the column NOT NULL, or the attribute optional."
              .formatted(label(first)));
    } else if (!required
        && columns.stream().allMatch(StoredColumn::refusesNull)
        && !selfFilled.contains(name)) {
      findings.add(
          Finding.Kind.NULLABILITY,
          type,
          name,
          "The mapping allows null, but the column %s is NOT NULL, so only the database refuses an entity without a value. Declare nullable = false, or let the column take null."
              .formatted(label(first)));
    }
  }

  /**
   * Whether the table has rows that lack the attribute: of other classes, or with no embeddable
   * around it.
   */
  private boolean hasRowsWithout(EntityType holder, String name, Table table) {

    Predicate<EntityType> hasIt =
        other ->
            holder != type
                ? holder.javaType().isAssignableFrom(other.javaType())
                : Findings.maps(other, name);
    return store.model().concreteTypes(Object.class).stream()
            .filter(other -> Findings.hasTable(other, table))
            .anyMatch(hasIt.negate())
        || type.attributes().stream()
            .anyMatch(
                outer ->
                    outer.role() == Role.EMBEDDED
                        && name.startsWith(outer.name() + ".")
                        && !outer.limits().required());
  }

  private void checkSize(String name, Attribute attribute, StoredColumn column) {
    Limits stated = attribute.limits();
    boolean isSized =
        (column.isText() || column.type() == Types.VARBINARY) && column.cast().isEmpty();
    int length = isSized && attribute.role() != Role.DERIVED ? neededLength(attribute) : 0;
    if (column.size() > 0 && length > column.size()) {
      findings.add(
          Finding.Kind.LENGTH,
          type,
          name,
          "The mapping allows a length of %d, but the column %s holds %d, so a longer value cannot be saved. Widen the column, or state its length in the mapping."
              .formatted(length, label(column.column()), column.size()));
    }
    boolean hasFewerDigits =
        column.isNumber()
            && column.size() > 0
            && (column.scale() < stated.scale()
                || column.size() - column.scale() < stated.precision() - stated.scale());
    if (hasFewerDigits
        && attribute.boxedType() == BigDecimal.class
        && !DEFAULT_DIGITS.contains(List.of(stated.precision(), stated.scale()))) {
      findings.add(
          Finding.Kind.LENGTH,
          type,
          name,
          "The mapping states the precision %d and the scale %d, but the column %s has %d and %d, so a value is rounded or refused. Widen the column, or state its digits in the mapping."
              .formatted(
                  stated.precision(),
                  stated.scale(),
                  label(column.column()),
                  column.size(),
                  column.scale()));
    }
  }

  /** The greatest length that the mapping allows; 0 if it states none. */
  private int neededLength(Attribute attribute) {
    if (attribute.javaType().isEnum() && attribute.role() != Role.ELEMENTS) {
      return Stream.of(attribute.javaType().getEnumConstants())
          .mapToInt(constant -> storedLength(attribute, constant))
          .max()
          .orElse(0);
    }
    if (attribute.javaType() != String.class && attribute.javaType() != byte[].class) {
      return 0;
    }
    int validated =
        attribute.role() == Role.ELEMENTS
            ? attribute.annotations().elements().maxSize()
            : attribute.annotations().maxSize();
    int declared = attribute.limits().length();
    return validated != Integer.MAX_VALUE
        ? validated
        : declared == DEFAULT_LENGTH || attribute.annotations().mention("Lob") ? 0 : declared;
  }

  private int storedLength(Attribute attribute, Object constant) {
    try {
      return store.database().columnValue(attribute, constant) instanceof String text
          ? text.length()
          : 0;
    } catch (RuntimeException converterRefuses) {
      return 0;
    }
  }

  private static String label(Column column) {
    return column.table().label() + "." + column.name();
  }
}
