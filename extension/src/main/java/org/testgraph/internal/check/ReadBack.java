package org.testgraph.internal.check;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testgraph.Finding;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.store.Store;

/**
 * Reads a sample row into an empty persistence context, and notes what it has lost and what a flush
 * then writes.
 */
record ReadBack(SqlStore store, Findings findings) {
  private static final int LONGEST_CODE = 3;

  /** A sample as it was saved, with the number of targets in each association. */
  record Saved(Object entity, Row row, Map<Association, Integer> targets) {
    static Saved of(Store store, Object entity) {
      Map<Association, Integer> targets = new LinkedHashMap<>();
      Row row = store.rowOf(entity);
      row.type()
          .associations()
          .forEach(link -> targets.put(link, link.slot().loadedTargets(entity).size()));
      return new Saved(entity, row, targets);
    }
  }

  /** Returns false if the mapping hides the row. */
  boolean check(Saved saved, Runnable flush) {
    EntityType type = saved.row.type();
    Object found =
        store.loader().readAnew(type, List.of(saved.row.key())).values().stream()
            .findAny()
            .orElse(null);
    if (found == null) {
      return false;
    }
    Object read = store.model().proxies().resolve(found);
    type.attributes().forEach(attribute -> compare(type, attribute, saved.entity, read));
    saved.targets.forEach(
        (link, count) -> {
          int left = link.slot().targets(read).size();
          boolean isWritten =
              link.storage() != Storage.INVERSE
                  && !link.is(Flag.READ_ONLY)
                  && store.shortcuts().followsKeys(link);
          if (left < count
              && isWritten
              && store.model().concreteTypes(link.target()).stream()
                  .noneMatch(store.shortcuts()::hidesRows)) {
            findings.add(
                Finding.Kind.LOST_VALUE,
                type,
                link.name(),
                "The link was saved, and is missing when the entity is read again. Look at its join"
                    + " columns and its setter.");
          }
        });
    checkFlush(type, flush);
    return true;
  }

  private void compare(EntityType type, Attribute attribute, Object saved, Object read) {
    Object before = attribute.accessor().get(saved);
    Object after = attribute.accessor().get(read);
    Entry.allIn(after); // A lazy collection is loaded, so that a fault in its table shows.
    boolean isStoredWhole =
        (attribute.role() == Role.BASIC || attribute.role() == Role.ELEMENTS)
            && !attribute.annotations().mention("Temporal\\((value=)?(\\w+\\.)*(DATE|TIME)\\)");
    if (isStoredWhole
        && !new Likeness(store.model()).areAlike(before, after)
        && !isPadded(attribute, before, after)) {
      findings.add(
          Finding.Kind.LOST_VALUE,
          type,
          attribute.name(),
          "%s was saved, and %s was read. Give the column a type that holds the value, mend the converter or the setter, or map a value that a trigger sets as generated."
              .formatted(show(before), show(after)));
    }
  }

  /**
   * A made-up code may be shorter than its CHAR column, which then pads it. Real codes fill the
   * column.
   */
  private static boolean isPadded(
      Attribute attribute, @Nullable Object before, @Nullable Object after) {
    return after instanceof String text
        && text.stripTrailing().equals(before)
        && (text.length() <= LONGEST_CODE
            || text.length() == attribute.limits().length()
            || text.length() == attribute.annotations().maxSize());
  }

  private static String show(@Nullable Object value) {
    String text = Arrays.deepToString(new Object[] {value});
    return "'" + text.substring(1, text.length() - 1) + "'";
  }

  /** Another entity that has come with the row may be the one that changes. */
  private void checkFlush(EntityType type, Runnable flush) {
    Map<EntityType, List<String>> edited = new LinkedHashMap<>();
    for (Object entity : store.context().objects()) {
      EntityType own = store.model().typeOf(entity);
      if (!store.model().proxies().isUnloaded(entity)) {
        own.attributes().stream()
            .filter(
                each ->
                    (each.role() == Role.BASIC || each.role() == Role.ELEMENTS)
                        && store.tracking().isEdited(entity, each.name()))
            .forEach(each -> Groups.add(edited, own, each.name()));
      }
    }
    if (store.tracking().writesIn(flush)) {
      (edited.isEmpty() ? Map.of(type, List.of("")) : edited)
          .forEach(
              (culprit, names) ->
                  names.forEach(
                      name ->
                          findings.add(
                              Finding.Kind.UPDATE_ON_LOAD,
                              culprit,
                              name,
                              "Loading the entity and flushing writes to the database, although"
                                  + " nothing was edited. Give a converted value an equals, and let"
                                  + " no setter or callback change what was loaded.")));
    }
  }
}
