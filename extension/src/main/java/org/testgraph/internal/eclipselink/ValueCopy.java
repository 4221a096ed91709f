package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.Container.Entry;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Slot;

/** Copies basics, embeddables and element collections onto a managed object, where they differ. */
record ValueCopy(UnitOfWorkImpl uow, Slot.Replacement references, Journal journal) {

  void copy(EntityMapping type, Object from, Object to) {
    for (Leaf leaf : type.leaves()) {
      if (isCopied(type, leaf)
          && leaf.isLoaded(from)
          && leaf.site(from) != null
          && !isInRecord(leaf)) {
        Fields.fetch(to, leaf.top());
        copy(leaf, from, to);
      }
    }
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

  private static boolean isInRecord(Leaf leaf) {
    return leaf.path().stream().anyMatch(embedded -> embedded.getReferenceClass().isRecord());
  }

  private void copy(Leaf leaf, Object from, Object to) {
    DatabaseMapping mapping = leaf.mapping();
    Object source = requireNonNull(leaf.site(from));
    Object value = Fields.value(mapping, source);
    Object site = leaf.makeSite(to, journal);
    if (mapping instanceof CollectionMapping) {
      if (value != null) {
        copyElements(new Container(leaf), from, to);
      }
    } else if (mapping instanceof AggregateObjectMapping
        && value != null
        && !value.getClass().isRecord()) {
      Object present = Fields.read(mapping, site);
      if (present == null || present.getClass() != value.getClass()) {
        Fields.write(to, site, mapping, copyOf(value, mapping), journal);
      }
    } else if (!mapping.compareObjects(source, site, uow)) {
      Fields.write(to, site, mapping, unshared(value), journal);
    }
  }

  /** So that changing the caller's copy in place later does not change the managed object. */
  @SuppressWarnings("JavaUtilDate") // entities have such attributes
  private static @Nullable Object unshared(@Nullable Object value) {
    if (value instanceof Date date) {
      return date.clone();
    }
    if (value instanceof Calendar calendar) {
      return calendar.clone();
    }
    return value instanceof byte[] bytes
        ? bytes.clone()
        : value instanceof char[] chars ? chars.clone() : value;
  }

  private void copyElements(Container container, Object from, Object to) {
    CollectionMapping values = container.mapping();
    DatabaseMapping keys =
        values.getContainerPolicy() instanceof MappedKeyMapContainerPolicy map
                && map.getKeyMapping() instanceof DatabaseMapping key
            ? key
            : null;
    List<Entry> wanted =
        container.entries(from).stream()
            .map(entry -> new Entry(copyOf(entry.key(), keys), copyOf(entry.value(), values)))
            .toList();
    BiPredicate<Entry, Entry> same =
        (one, other) ->
            areEqual(one.key(), other.key(), keys) && areEqual(one.value(), other.value(), values);
    if (!Container.areSame(
        wanted, container.entries(to), values.getListOrderField() != null, same)) {
      container.rewrite(to, wanted, journal);
    }
  }

  /** Each mapping has its own descriptor of an embeddable; the session's is not initialized. */
  private @Nullable ClassDescriptor embeddable(Object value, @Nullable DatabaseMapping mapping) {
    if (!(mapping instanceof AggregateMapping || mapping instanceof AggregateCollectionMapping)) {
      return null;
    }
    ClassDescriptor declared = mapping.getReferenceDescriptor();
    return declared.getJavaClass() == value.getClass() || !declared.hasInheritance()
        ? declared
        : declared.getInheritancePolicy().getDescriptor(value.getClass());
  }

  /** An entity gives its managed instance, an embeddable a deep copy, and a basic value itself. */
  private @Nullable Object copyOf(@Nullable Object value, @Nullable DatabaseMapping mapping) {
    if (value == null || value.getClass().isRecord()) {
      return value;
    }
    ClassDescriptor embeddable = embeddable(value, mapping);
    if (embeddable == null) {
      return mapping instanceof OneToOneMapping ? references.of(value) : unshared(value);
    }
    Object copy = Fields.construct(embeddable);
    for (DatabaseMapping part : Lists.mappings(embeddable)) {
      if (!(part instanceof CollectionMapping)) {
        Fields.write(copy, copy, part, copyOf(Fields.value(part, value), part), new Journal());
      }
    }
    return copy;
  }

  private boolean areEqual(
      @Nullable Object one, @Nullable Object other, @Nullable DatabaseMapping mapping) {
    if (one == null || other == null || mapping instanceof OneToOneMapping) {
      return one == other;
    }
    ClassDescriptor embeddable = embeddable(one, mapping);
    if (embeddable == null) {
      return Objects.deepEquals(one, other);
    }
    return one.getClass() == other.getClass()
        && Lists.mappings(embeddable).stream()
            .allMatch(part -> areEqual(Fields.value(part, one), Fields.value(part, other), part));
  }
}
