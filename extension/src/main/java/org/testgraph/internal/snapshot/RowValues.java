package org.testgraph.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.Diff;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.JdbcTimes;
import org.testgraph.internal.snapshot.MappedTables.Part;
import org.testgraph.internal.store.Store;

/** Reads ids and attributes out of copied rows, as the provider would have them. */
record RowValues(Store store, MappedTables tables, Map<TableCopy, List<RowChange>> changes) {
  /** The two states of the database that a diff compares. */
  enum When {
    BEFORE,
    NOW
  }

  /**
   * An attribute that is stored in some columns of an entity's row.
   *
   * @param value reads the attribute from a row in one of the two states; for a to-one, the value
   *     is the target's id
   */
  record Stored(
      String name, List<Integer> columns, BiFunction<Cells, When, @Nullable Object> value) {}

  /** The entity whose id these columns hold, where no discriminator tells its subtype. */
  @Nullable Row rowIn(EntityType type, TableCopy table, Cells row, List<Integer> id) {
    return rowIn(type, table, row, id, null);
  }

  /** The entity whose id these columns hold; null if they hold no id that the mapping can read. */
  @Nullable Row rowIn(
      EntityType type,
      TableCopy table,
      Cells row,
      List<Integer> id,
      @Nullable Object discriminator) {
    if (id.isEmpty() || row.only(id).hasNull()) {
      return null;
    }
    Object[] values =
        id.stream()
            .map(column -> JdbcTimes.of(requireNonNull(plain(table, row, column))))
            .toArray();
    try {
      return store.reader().rowWith(type, values, discriminator);
    } catch (RuntimeException unreadable) {
      return null;
    }
  }

  /** The entity that a foreign key names, even if the key refers to other columns than the id's. */
  @Nullable Row namedBy(ForeignKey key, TableCopy table, Cells row, When when) {
    EntityType type = store.model().type(key.entity());
    List<Integer> columns = tables.columnsIn(table, key.columns());
    TableCopy target = tables.copyOf(key.referenced());
    if (key.holdsId() || target == null) {
      return key.holdsId() ? rowIn(type, table, row, columns) : null;
    }
    List<String> named = row.loosely(columns);
    List<Integer> referenced = target.indexesOf(key.referenced());
    return rows(target, when, each -> named != null && named.equals(each.loosely(referenced)))
        .stream()
        .findFirst()
        .map(found -> rowIn(type, target, found, tables.columnsIn(target, key.id())))
        .orElse(null);
  }

  /** The rows that the table had at the snapshot, or has now, and that pass the test. */
  List<Cells> rows(TableCopy table, When when, Predicate<Cells> test) {
    List<Cells> rows = table.rows().filter(test).collect(Collectors.toCollection(ArrayList::new));
    if (when == When.BEFORE) {
      return rows;
    }
    for (RowChange change : changes.getOrDefault(table, List.of())) {
      Stream.ofNullable(change.before()).filter(test).forEach(rows::remove);
      Stream.ofNullable(change.now()).filter(test).forEach(rows::add);
    }
    return rows;
  }

  /**
   * The basic attributes and the to-ones that a type has in the table, except the parts of its id.
   */
  List<Stored> attributesIn(EntityType type, TableCopy table) {
    List<Stored> stored = new ArrayList<>();
    for (Attribute attribute : type.attributes()) {
      List<Integer> column = tables.columnsIn(table, attribute.column());
      if (!column.isEmpty() && !attribute.isId() && attribute.role() != Role.ELEMENTS) {
        int index = column.get(0);
        stored.add(
            new Stored(
                attribute.name(), column, (row, when) -> basic(attribute, table, row, index)));
      }
    }
    for (Association link : type.associations()) {
      ForeignKey key =
          link.storage() == Storage.COLUMN && link.table() != null ? link.table().target() : null;
      List<Integer> columns = key == null ? List.of() : tables.columnsIn(table, key.columns());
      if (key != null && !columns.isEmpty() && !link.is(Flag.PART_OF_ID)) {
        stored.add(
            new Stored(link.name(), columns, (row, when) -> idNamedBy(key, table, row, when)));
      }
    }
    return stored;
  }

  /** The attributes whose columns differ. A row that is not there counts as a row of nulls. */
  Map<String, Diff.Change> changesIn(EntityType type, RowChange change) {
    Cells blank = new Cells(new Object[change.table().allColumns().size()]);
    Cells before = Objects.requireNonNullElse(change.before(), blank);
    Cells now = Objects.requireNonNullElse(change.now(), blank);
    Map<String, Diff.Change> changed = new LinkedHashMap<>();
    for (Stored each : attributesIn(type, change.table())) {
      if (!before.only(each.columns).equals(now.only(each.columns))) {
        Object was = each.value.apply(before, When.BEFORE);
        changed.put(each.name, new Diff.Change(was, each.value.apply(now, When.NOW)));
      }
    }
    return changed;
  }

  private @Nullable Object idNamedBy(ForeignKey key, TableCopy table, Cells row, When when) {
    Row named = namedBy(key, table, row, when);
    if (named != null) {
      return store.tables().idOf(named);
    }
    List<Integer> columns = tables.columnsIn(table, key.columns());
    return columns.size() == 1 ? plain(table, row, columns.get(0)) : null;
  }

  /**
   * What one entity had in a collection, or has now. A column that is neither the owner's nor the
   * member's is a position or a map's key, and decides the order.
   *
   * @param sample a row of the part's table that belongs to the entity
   */
  List<@Nullable Object> members(Part part, Cells sample, When when) {
    TableCopy table = part.table();
    List<Integer> owner = table.indexesOf(part.owner().columns());
    List<String> named = sample.loosely(owner);
    List<Integer> own = memberColumns(part);
    List<Integer> others =
        tables.homesIn(table).isEmpty()
            ? table.allColumns().stream()
                .filter(column -> !owner.contains(column) && !own.contains(column))
                .toList()
            : List.of();
    boolean isMap =
        others.size() == 1
            && elementsOf(part)
                .filter(each -> each.accessor().newCollection(List.of()) instanceof Map)
                .isPresent();
    List<@Nullable Object> members = new ArrayList<>();
    List<Cells> rows = rows(table, when, row -> Objects.equals(named, row.loosely(owner)));
    rows.sort(JavaValues.order(table, others).thenComparing(JavaValues.order(table, own)));
    for (Cells row : rows) {
      Object key = isMap ? plain(table, row, others.get(0)) : null;
      Object member = member(part, row, when);
      members.add(isMap ? new AbstractMap.SimpleImmutableEntry<>(key, member) : member);
    }
    return Collections.unmodifiableList(members);
  }

  private List<Integer> memberColumns(Part part) {
    return part.target() != null
        ? tables.columnsIn(part.table(), part.target().columns())
        : elementsOf(part).stream()
            .flatMap(elements -> Stream.concat(Stream.of(elements), elements.parts().stream()))
            .flatMap(each -> tables.columnsIn(part.table(), each.column()).stream())
            .toList();
  }

  /** A member's id, a basic element, or the values of an embeddable element by their names. */
  @Nullable Object member(Part part, Cells row, When when) {
    TableCopy table = part.table();
    if (part.target() != null) {
      return idNamedBy(part.target(), table, row, when);
    }
    Attribute elements = elementsOf(part).orElse(null);
    Map<String, @Nullable Object> values = new TreeMap<>();
    if (elements == null) {
      return values;
    }
    List<Integer> column = tables.columnsIn(table, elements.column());
    if (!column.isEmpty()) {
      return basic(elements, table, row, column.get(0));
    }
    for (Attribute each : elements.parts()) {
      for (int own : tables.columnsIn(table, each.column())) {
        values.put(each.name().replace(part.name() + ".", ""), basic(each, table, row, own));
      }
    }
    return values;
  }

  private static Optional<Attribute> elementsOf(Part part) {
    return part.type().attributes().stream()
        .filter(each -> each.name().equals(part.name()))
        .findAny();
  }

  /**
   * The attribute's value in a row. A value that the attribute cannot take, such as a name that its
   * enum lacks, is given as the column has it.
   */
  private @Nullable Object basic(Attribute attribute, TableCopy table, Cells row, int column) {
    Object plain = plain(table, row, column);
    try {
      return plain == null ? null : store.tables().valueOf(attribute, plain);
    } catch (RuntimeException unreadable) {
      return plain;
    }
  }

  static @Nullable Object plain(TableCopy table, Cells row, int column) {
    return JavaValues.of(table.field(column), row.get(column));
  }
}
