package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.testgraph.internal.eclipselink.Container.Entry;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Slot;

/** Copies basics, embeddables and element collections onto a managed object, where they differ. */
final class ValueCopy {
  private final UnitOfWorkStore store;
  private final UnitOfWorkImpl uow;
  private final Journal journal;
  private final Values values;
  private final boolean onlyAdd;

  ValueCopy(UnitOfWorkStore store, Slot.Replacement references, boolean onlyAdd) {
    this.store = store;
    this.uow = store.uow();
    this.journal = store.journal();
    this.values = new Values(uow, references);
    this.onlyAdd = onlyAdd;
  }

  void copy(Object from, Object to) {
    for (Leaf leaf : statedBy(from)) {
      Fields.fetch(to, leaf.top());
      if (!leaf.isInRecord() || leaf.mapping() instanceof CollectionMapping) {
        copy(leaf, from, to);
      }
    }
  }

  List<String> differences(Object first, Object other, Object managed) {
    List<String> names = new ArrayList<>();
    for (Leaf leaf : statedBy(other)) {
      Object base =
          isStated(leaf, first) || (leaf.isLoaded(first) && leaf.site(first) == null)
              ? first
              : managed;
      Fields.fetch(base, leaf.top());
      if (leaf.site(base) != null && !agree(leaf, other, base)) {
        names.add(leaf.name());
      }
    }
    return names;
  }

  private boolean agree(Leaf leaf, Object other, Object base) {
    DatabaseMapping mapping = leaf.mapping();
    if (mapping instanceof CollectionMapping) {
      Container container = new Container(leaf);
      List<Entry> present = values.copyOfEntries(container, base);
      return values.areSame(container, wanted(container, other, present), present);
    }
    return mapping instanceof AggregateObjectMapping
        ? (leaf.raw(other) == null) == (leaf.raw(base) == null)
        : mapping.compareObjects(leaf.site(other), leaf.site(base), uow);
  }

  private List<Leaf> statedBy(Object entity) {
    EntityMapping type = store.mapping().entityOf(entity);
    return type.leaves().stream()
        .filter(leaf -> isCopied(type, leaf) && isStated(leaf, entity))
        .toList();
  }

  private static boolean isStated(Leaf leaf, Object entity) {
    return leaf.isLoaded(entity)
        && leaf.site(entity) != null
        && !(leaf.mapping() instanceof CollectionMapping && leaf.raw(entity) == null);
  }

  private boolean isCopied(EntityMapping type, Leaf leaf) {
    DatabaseMapping mapping = leaf.mapping();
    if (leaf.isReadOnly() || AssociationReader.isBetweenEntities(mapping)) {
      return false;
    }
    ClassDescriptor descriptor = type.descriptor();
    DatabaseField version =
        descriptor.usesOptimisticLocking()
            ? descriptor.getOptimisticLockingPolicy().getWriteLockField()
            : null;
    if (mapping instanceof AbstractDirectMapping basic) {
      DatabaseField field = basic.getField();
      return WrittenColumns.isUpdated(leaf, field, uow)
          && type.keyIndex(field) < 0
          && (version == null || !EntityMapping.same(version, field));
    }
    return !mapping.isPrimaryKeyMapping();
  }

  private void copy(Leaf leaf, Object from, Object to) {
    DatabaseMapping mapping = leaf.mapping();
    Object source = requireNonNull(leaf.site(from));
    Object value = Fields.value(mapping, source);
    Object site = leaf.makeSite(to, journal);
    Object present = mapping instanceof CollectionMapping ? null : Fields.value(mapping, site);
    if (mapping instanceof CollectionMapping) {
      copyElements(new Container(leaf), from, to);
    } else if (mapping instanceof AggregateObjectMapping embedded && value != null) {
      Object copy =
          value.getClass().isRecord()
              ? values.copyOfRecord(value, present, embedded)
              : present != null && present.getClass() == value.getClass()
                  ? present
                  : values.copyOf(value, mapping);
      Fields.write(to, site, mapping, copy, journal);
    } else {
      if (value == present && Values.canBeEditedInPlace(value, mapping)) {
        new SharedValue(store, leaf).readAnew(to);
      }
      if (!mapping.compareObjects(source, site, uow)) {
        Fields.write(to, site, mapping, values.copyOf(value, mapping), journal);
      }
    }
  }

  private void copyElements(Container container, Object from, Object to) {
    List<Entry> present = container.entries(to);
    List<Entry> wanted = wanted(container, from, present);
    if (!values.areSame(container, wanted, present)) {
      container.rewrite(to, wanted, journal);
    }
  }

  /** The entries that the collection is to have, if it has {@code present} now. */
  private List<Entry> wanted(Container container, Object from, List<Entry> present) {
    List<Entry> stated = values.copyOfEntries(container, from);
    if (!onlyAdd || container.isProvidersOwn(from)) {
      return stated;
    }
    List<Entry> wanted = new ArrayList<>(present);
    Set<Integer> taken = new HashSet<>();
    for (Entry entry : stated) {
      int place =
          IntStream.range(0, present.size())
              .filter(
                  i ->
                      values.takePlaceOfEachOther(container, entry, present.get(i)) && taken.add(i))
              .findFirst()
              .orElse(-1);
      if (place < 0) {
        wanted.add(entry);
      } else {
        wanted.set(place, entry);
      }
    }
    return wanted;
  }
}
