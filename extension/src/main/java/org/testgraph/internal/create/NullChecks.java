package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.NullCheck;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.store.Store;

/** Finds the optional attributes that a new row must have to pass its tables' checks for null. */
record NullChecks(Store store, Drafts drafts) {

  /** An attribute or a link, by whether the row will have a value in its columns. */
  private record Source(String name, boolean isSet) {}

  /** The names of attributes, associations and plain keys. */
  Set<String> missing(Draft draft) {
    Set<String> names = new HashSet<>();
    for (NullCheck check : store.schema().nullChecks(draft.type)) {
      Map<String, Source> sources = sources(draft, check.table(), names);
      // Nothing is known of a column that the mapping does not write.
      if (sources.keySet().containsAll(check.columns())) {
        Map<Boolean, List<String>> bySet =
            check.columns().stream()
                .collect(
                    Collectors.partitioningBy(column -> requireNonNull(sources.get(column)).isSet));
        check
            .missing(
                Set.copyOf(bySet.getOrDefault(true, List.of())),
                bySet.getOrDefault(false, List.of()))
            .forEach(column -> names.add(requireNonNull(sources.get(column)).name));
      }
    }
    return names;
  }

  private Map<String, Source> sources(Draft draft, Table table, Set<String> coming) {
    Map<String, Source> sources = new HashMap<>();
    for (Attribute each : store.schema().attributes(draft.type)) {
      Column column = each.column();
      if (column != null
          && column.table().is(table)
          && !each.limits().omitsNull()
          && (each.role() == Role.BASIC || each.isId())) {
        boolean set =
            each.isId()
                || each.limits().required()
                || each.annotations().forbidNull()
                || each.accessor().get(draft.entity) != null;
        sources.put(
            column.name().toUpperCase(Locale.ROOT),
            new Source(each.name(), set || coming.contains(each.name())));
      }
    }
    for (Association each :
        Stream.concat(
                draft.type.associations().stream(), store.schema().plainKeys(draft.type).stream())
            .toList()) {
      if (each.storage() == Storage.COLUMN
          && !each.is(Flag.OMITS_NULL)
          && each.tableFromReferrer().table().is(table)) {
        boolean set =
            coming.contains(each.name())
                || store.schema().isNeededToInsert(each)
                || each.slot().target(draft.entity) != null
                || drafts.isImplied(draft, each);
        for (Column column : each.tableFromReferrer().target().columns().columns()) {
          sources.merge(
              column.name().toUpperCase(Locale.ROOT),
              new Source(each.name(), set),
              (basic, link) -> basic.isSet ? basic : link);
        }
      }
    }
    return sources;
  }
}
