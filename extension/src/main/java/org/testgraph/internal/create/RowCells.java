package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.RowRule;
import org.testgraph.internal.store.RowRule.Cell;
import org.testgraph.internal.store.Store;

/** Tells what a draft's row will have in the columns that a rule names. */
final class RowCells {
  /** What fills a column: a link, or else an attribute, or neither. */
  record Source(
      @Nullable Association link, @Nullable Column referenced, @Nullable Attribute attribute) {}

  private final Store store;
  private final Drafts drafts;
  private final Map<List<Object>, Source> sources = new HashMap<>();

  RowCells(Store store, Drafts drafts) {
    this.store = store;
    this.drafts = drafts;
  }

  Source sourceOf(EntityType type, Column column) {
    return sources.computeIfAbsent(List.of(type, column), each -> find(type, column));
  }

  private Source find(EntityType type, Column column) {
    Attribute attribute =
        store.schema().attributes(type).stream()
            .filter(each -> each.role() != Role.ELEMENTS)
            .filter(each -> each.column() != null && isSame(each.column(), column))
            .min(Comparator.comparing(each -> each.role() == Role.DERIVED))
            .orElse(null);
    List<Association> links =
        Stream.of(
                type.associations().stream().filter(each -> each.storage() == Storage.COLUMN),
                store.schema().plainKeys(type).stream(),
                type.referrers().stream().filter(each -> each.storage() == Storage.TARGET_COLUMN))
            .flatMap(each -> each)
            .filter(each -> each.table() != null && !each.is(Flag.SHARES_ID))
            .sorted(Comparator.comparing(each -> each.sameAs() != null))
            .toList();
    for (Association link : links) {
      ForeignKey key = link.tableFromReferrer().target();
      for (int i = 0; i < key.columns().columns().size(); i++) {
        if (isSame(key.columns().columns().get(i), column)) {
          return new Source(link, key.referenced().columns().get(i), attribute);
        }
      }
    }
    return new Source(null, null, attribute);
  }

  private static boolean isSame(Column one, Column other) {
    return one.name().equalsIgnoreCase(other.name())
        && one.table().name().equalsIgnoreCase(other.table().name());
  }

  /**
   * False if the provider may or may not fill one of the rule's columns, so that a verdict would be
   * a guess.
   */
  boolean canJudge(EntityType type, RowRule rule) {
    Column discriminator = type.tables().discriminator();
    return rule.columns().stream()
        .filter(column -> discriminator == null || !isSame(discriminator, column))
        .map(column -> sourceOf(type, column))
        .flatMap(source -> Stream.ofNullable(source.link == null ? source.attribute : null))
        .noneMatch(each -> each.role() == Role.DERIVED && !each.limits().required());
  }

  List<Cell> of(Draft draft, RowRule rule) {
    List<Object> targets = new ArrayList<>();
    return rule.columns().stream()
        .map(column -> cell(draft, sourceOf(draft.type, column), targets))
        .toList();
  }

  private Cell cell(Draft draft, Source source, List<Object> targets) {
    Association link = source.link;
    if (link != null
        && isLinked(draft, link)
        && (source.attribute == null || !draft.tied.containsKey(source.attribute.name()))) {
      Object target =
          link.storage() == Storage.COLUMN
              ? link.slot().loadedTargets(draft.entity).stream().findAny().orElse(null)
              : null;
      Object named = target == null ? link : target;
      targets.add(named);
      int number = (int) targets.stream().takeWhile(each -> each != named).count();
      return new Cell.Key(target, requireNonNull(source.referenced), number);
    }
    Attribute attribute = source.attribute;
    if (attribute == null || !Basics.isFilled(attribute)) {
      return link == null || link.is(Flag.OMITS_NULL) ? Cell.UNWRITTEN : Cell.NULL;
    }
    Object value = draft.get(attribute);
    if (value != null) {
      return new Cell.Value(attribute, value);
    }
    boolean omitsNull =
        draft.attribute(attribute.name()).anyMatch(each -> each.limits().omitsNull());
    return attribute.limits().required() || attribute.isId() || omitsNull
        ? Cell.UNWRITTEN
        : Cell.NULL;
  }

  /** Whether the link has a target, or is to get one. */
  boolean isLinked(Draft draft, Association link) {
    if (link.storage() == Storage.TARGET_COLUMN) {
      return drafts.isImplied(draft, link) || store.schema().isNeededToInsert(link);
    }
    if (link.plainKey() != null) {
      return draft.wanted.contains(link.name()) || draft.plainLinks.contains(link);
    }
    KeyAttributes keys = link.keyAttributes();
    return draft.wanted.contains(link.name())
        || !link.slot().isLoaded(draft.entity)
        || !link.slot().loadedTargets(draft.entity).isEmpty()
        || (drafts.isImplied(draft, link) && (keys == null || !keys.areSet(draft.entity)));
  }
}
