package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Store;

/**
 * Keeps track of the entities that are made for plain keys, whose ids may come only with the
 * inserts.
 */
final class PlainKeyTargets {
  private final Store store;
  private final Drafts drafts;
  private final Basics basics;

  /** The links whose keys are to be copied into basic attributes. */
  final List<ObjectLink> links = new ArrayList<>();

  private final IdentityHashMap<Object, List<ObjectLink>> byHolder = new IdentityHashMap<>();

  PlainKeyTargets(Store store, Drafts drafts, Basics basics) {
    this.drafts = drafts;
    this.store = store;
    this.basics = basics;
  }

  /** The attributes whose values must come from a target, and so cannot be made up. */
  Set<String> reserved(EntityType type) {
    List<Association> keys = store.schema().plainKeys(type);
    Set<String> reserved = new HashSet<>();
    for (Association key : keys) {
      for (Attribute attribute :
          store.schema().isRequired(key) ? attributes(key) : List.<Attribute>of()) {
        // A column that longer keys share, such as a tenant's, gives its value to their targets.
        if (attributes(key).size() == 1
            || keys.stream().filter(other -> attributes(other).contains(attribute)).count() == 1) {
          reserved.add(attribute.name());
        }
      }
    }
    return reserved;
  }

  boolean isMissing(Object holder, Association key) {
    KeyAttributes held = requireNonNull(key.keyAttributes());
    return store.schema().isRequired(key)
        && held.areWritten()
        && linksOf(holder).stream().noneMatch(link -> link.association().equals(key))
        && attributes(key).stream()
            .filter(each -> each.role() != Role.PROVIDED_ID && each.role() != Role.DERIVED)
            .filter(each -> each.valueIn(holder) == null)
            .anyMatch(
                each -> each.accessor().isReachable(holder) || store.schema().refusesNull(key));
  }

  /**
   * Notes the link, and gives a target that is not completed yet what the key already says of it.
   */
  void link(Object holder, Association key, Object target) {
    ForeignKey columns = key.tableFromReferrer().target();
    Draft draft = drafts.of(target);
    for (int i = 0; draft != null && i < columns.columns().columns().size(); i++) {
      Column own = columns.columns().columns().get(i);
      Column named = columns.referenced().columns().get(i);
      if (columns.columns().columns().size() > 1) {
        share(holder, own, target, named);
      }
      if (!columns.holdsId()) {
        attributeOf(store.schema().attributes(draft.type), named)
            .ifPresent(attribute -> basics.require(draft, attribute));
      }
    }
    attributes(key).forEach(attribute -> basics.setInterim(holder, attribute));
    ObjectLink link = new ObjectLink(holder, key, target);
    links.add(link);
    Optional.ofNullable(drafts.of(holder)).ifPresent(own -> own.notePlainLink(key));
    Groups.add(byHolder, holder, link);
  }

  private void share(Object holder, Column own, Object target, Column named) {
    EntityType holderType = store.model().typeOf(holder);
    EntityType targetType = store.model().typeOf(target);
    List<ObjectLink> parents = new ArrayList<>(linksOf(holder));
    for (Association link : holderType.associations()) {
      link.slot()
          .loadedTargets(holder)
          .forEach(to -> parents.add(new ObjectLink(holder, link, to)));
    }
    parents.removeIf(each -> !isOnlyIn(each.association(), own));
    for (ObjectLink parent : parents) {
      for (Association theirs :
          Stream.concat(
                  targetType.associations().stream(), store.schema().plainKeys(targetType).stream())
              .toList()) {
        if (isOnlyIn(theirs, named) && theirs.target().isInstance(parent.target())) {
          if (theirs.plainKey() != null && isMissing(target, theirs)) {
            link(target, theirs, parent.target());
          } else if (theirs.slot().target(target) == null) {
            theirs.slot().set(target, parent.target(), store.journal());
          }
          return;
        }
      }
    }
    Object value =
        attributeOf(holderType.attributes(), own).map(each -> each.valueIn(holder)).orElse(null);
    attributeOf(targetType.attributes(), named)
        .filter(theirs -> value != null && theirs.role() != Role.PROVIDED_ID)
        .filter(theirs -> theirs.valueIn(target) == null && theirs.boxedType().isInstance(value))
        .ifPresent(theirs -> theirs.accessor().set(target, value, store.journal()));
  }

  static boolean isOnlyIn(Association association, Column column) {
    List<Column> columns =
        association.storage() == Storage.COLUMN
            ? association.tableFromReferrer().target().columns().columns()
            : List.of();
    return columns.size() == 1 && columns.get(0).name().equalsIgnoreCase(column.name());
  }

  static Optional<Attribute> attributeOf(List<Attribute> attributes, Column column) {
    return attributes.stream()
        .filter(each -> each.role() != Role.ELEMENTS)
        .filter(
            each -> each.column() != null && each.column().name().equalsIgnoreCase(column.name()))
        .findFirst();
  }

  private List<ObjectLink> linksOf(Object holder) {
    return byHolder.getOrDefault(holder, List.of());
  }

  private static List<Attribute> attributes(Association key) {
    return requireNonNull(key.plainKey()).attributes();
  }
}
