package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.sql.schema.UnmappedRows;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.Spared;
import org.testgraph.internal.store.Store;

/** Reads keys and links with plain SQL, so that planning loads no entity. */
public record SetReader(Store store, Database database, int most) implements Reader {
  @Override
  public Reader upTo(int rows) {
    return new SetReader(store, database, rows);
  }

  private RowFinder finder() {
    return new RowFinder(store, database);
  }

  @Override
  public @Nullable Row rowWith(EntityType type, Object[] id, @Nullable Object discriminator) {
    Object key = database.key(type, id, 0);
    return key == null
        ? null
        : new Row(discriminator == null ? type : finder().typeOf(type, discriminator), key);
  }

  @Override
  public List<Row> existing(Collection<Row> rows) {
    return find(rows, RowFinder.Existing::visible);
  }

  @Override
  public Map<Row, Row> otherSpellings(Collection<Row> asked, Collection<Row> found) {
    Map<Row, Row> spellings = new HashMap<>();
    Map<Class<?>, List<Row>> byRoot = Groups.by(found, row -> row.type().root());
    for (List<Row> rows : Row.byType(asked).values()) {
      EntityType type = rows.get(0).type();
      List<Row> ofRoot = byRoot.getOrDefault(type.root(), List.of());
      spellings.putAll(finder().otherSpellings(type, Row.keys(rows), ofRoot));
    }
    return spellings;
  }

  @Override
  public Forms storedForms(Collection<Row> rows) {
    Forms forms = new Forms(new HashMap<>(), new ArrayList<>());
    Row.byType(rows).forEach((type, ofType) -> finder().addForms(type, Row.keys(ofType), forms));
    return forms;
  }

  @Override
  public List<Row> hidden(Collection<Row> rows) {
    return find(
        rows.stream().filter(row -> !store.shortcuts().isOutOfReach(row.type())).toList(),
        RowFinder.Existing::hidden);
  }

  private List<Row> find(Collection<Row> rows, Function<RowFinder.Existing, List<Row>> wanted) {
    Set<Row> found = new LinkedHashSet<>();
    Row.byType(rows)
        .forEach(
            (type, ofType) ->
                found.addAll(wanted.apply(finder().existing(type, Row.keys(ofType)))));
    return new ArrayList<>(found);
  }

  @Override
  public Set<Row> withOtherVersions(Collection<Row> rows) {
    return new VersionComparison(store, database).differing(rows);
  }

  @Override
  public List<Row> all(EntityType type) {
    return finder().all(type, most);
  }

  @Override
  public Found linksTo(Association association, Collection<Row> targets) {
    Found found = read(association, true, targets);
    return select(
        found, link -> link.target().type().declaresOrInherits(association), LinkEnds::reversed);
  }

  @Override
  public Found linksFrom(Association association, Collection<Row> owners) {
    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    if (association.mappedBy() == null) {
      found = read(association, false, owners);
    } else {
      // With a table for each class, each has an owning side of its own.
      Stream<EntityType> members = store.model().concreteTypes(association.target()).stream();
      for (Association owning :
          members.map(association::owningSide).filter(Objects::nonNull).distinct().toList()) {
        Found more = select(linksTo(owning, owners), link -> true, LinkEnds::reversed);
        found.visible().addAll(more.visible());
        found.hidden().addAll(more.hidden());
      }
    }
    Class<?> target = association.target();
    return select(found, link -> target.isAssignableFrom(link.target().type().javaType()), l -> l);
  }

  /** A hidden row's type may be unknown, so all the hidden links stay. */
  private static Found select(
      Found found, Predicate<LinkEnds> wanted, UnaryOperator<LinkEnds> form) {
    Found chosen = new Found(new ArrayList<>(found.visible()), new ArrayList<>(found.hidden()));
    chosen.visible().removeIf(wanted.negate());
    chosen.visible().replaceAll(form);
    chosen.hidden().replaceAll(form);
    return chosen;
  }

  /** Reads the links that have one of {@code given} at one end, each from there to its far end. */
  private Found read(Association association, boolean fromTarget, Collection<Row> given) {
    LinkTable table = association.table();
    if (table == null || given.isEmpty()) {
      return new Found(List.of(), List.of());
    }
    checkInReach(association);
    if (database.isAbsent(table.table())) {
      return new Found(List.of(), List.of());
    }
    Model model = store.model();
    LinkQuery query = new LinkQuery(model, database, fromTarget ? table.reversed() : table);
    EntityType farType = query.farType();
    boolean readsFarRow = query.readsFarRow();
    List<LinkEnds> links = new ArrayList<>();
    Set<Object> reached = new LinkedHashSet<>();
    long read = 0;
    for (List<Row> chunk : Statement.chunks(given)) {
      List<LinkQuery.Result> results = query.read(chunk, Math.min(model.limit(), most) + 1, false);
      read += results.size();
      if (read > most) {
        throw new TooMany();
      }
      model.checkLimit(results.size());
      for (LinkQuery.Result result : results) {
        Object key = result.farKey();
        if (key != null) {
          Row far = readsFarRow ? Row.read(farType, key, result.version()) : new Row(farType, key);
          links.add(new LinkEnds(result.near(), far));
          reached.add(key);
        }
      }
      model.checkLimit(reached.size());
    }
    boolean needsVersions =
        !readsFarRow
            && farType.tables().version() != null
            && (fromTarget
                || association.is(Flag.CASCADE_REMOVE)
                || association.storage() == Storage.TARGET_COLUMN);
    // Text in a foreign key need not be spelt as the id that it names.
    boolean needsIds =
        !readsFarRow
            && !links.isEmpty()
            && RowFinder.hasText(database, links.get(0).target().key());
    if (links.isEmpty() || (finder().isPlain(farType) && !needsVersions && !needsIds)) {
      return new Found(links, List.of());
    }
    List<Object> keys = List.copyOf(reached);
    RowFinder.Existing rows = finder().existing(farType, keys);
    if (needsIds) {
      List<Row> all = Stream.concat(rows.visible().stream(), rows.hidden().stream()).toList();
      Map<Row, Row> ids = finder().otherSpellings(farType, keys, all);
      links.replaceAll(
          link -> new LinkEnds(link.owner(), ids.getOrDefault(link.target(), link.target())));
    }
    return new Found(
        leadingTo(rows.visible(), links),
        query.table().owner().sharedByTenants() ? List.of() : leadingTo(rows.hidden(), links));
  }

  private static List<LinkEnds> leadingTo(List<Row> rows, List<LinkEnds> links) {
    Map<Row, Row> concrete = new HashMap<>();
    rows.forEach(row -> concrete.put(row, row));
    List<LinkEnds> result = new ArrayList<>();
    for (LinkEnds link : links) {
      Row row = concrete.get(link.target());
      if (row != null) {
        result.add(new LinkEnds(link.owner(), row));
      }
    }
    return result;
  }

  private void checkInReach(Association association) {
    for (Class<?> end : List.of(association.owner(), association.target())) {
      if (store.shortcuts().isOutOfReach(store.model().type(end))) {
        throw new GraphException(
            "%s is partitioned, so TestGraph cannot find all the links of %s. Use the EntityManager for these entities."
                .formatted(end.getSimpleName(), association));
      }
    }
  }

  @Override
  public Set<Row> failingChecks(List<Association> lost, List<Row> referrers, boolean onlyOnNulls) {
    return new CheckTrial(store, database, lost).failing(referrers, onlyOnNulls);
  }

  @Override
  public List<Row> alsoEntities(EntityType type, ForeignKey key, List<Row> named) {
    Key id = type.tables().id();
    List<Object> keys = new ArrayList<>();
    String select =
        "SELECT " + String.join(", ", id.sql("")) + " FROM " + key.columns().table().sql();
    for (List<Row> chunk : Statement.chunks(named)) {
      new Statement(database, select + " WHERE ")
          .refersTo(key, chunk)
          .query(0)
          .forEach(values -> Stream.ofNullable(database.key(type, values, 0)).forEach(keys::add));
    }
    return keys.isEmpty() ? List.of() : finder().existing(type, keys).visible();
  }

  @Override
  public List<Row> named(Association plainKey, Object holder) {
    Object key = new KeyValues(store.model(), database).named(plainKey, holder);
    return key == null
        ? List.of()
        : existing(List.of(new Row(store.model().type(plainKey.target()), key)));
  }

  @Override
  public List<Object> firstValues(Lookup lookup, Object holder) {
    return new KeyValues(store.model(), database).firstValues(lookup, holder);
  }

  @Override
  public Deletes.Unmapped outsideMapping(
      Collection<Row> deleted, Predicate<Row> goes, Spared spared, boolean clearsWay) {
    return new UnmappedRows(store, database, goes, spared, clearsWay).around(deleted);
  }
}
