package org.testgraph.internal.eclipselink.settings;

import java.util.Set;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorQueryManager;
import org.eclipse.persistence.descriptors.FieldsLockingPolicy;
import org.eclipse.persistence.descriptors.InheritancePolicy;
import org.eclipse.persistence.descriptors.TimestampLockingPolicy;
import org.eclipse.persistence.descriptors.VersionLockingPolicy;
import org.eclipse.persistence.descriptors.partitioning.PinnedPartitioningPolicy;
import org.eclipse.persistence.descriptors.partitioning.ReplicationPartitioningPolicy;
import org.eclipse.persistence.descriptors.partitioning.RoundRobinPartitioningPolicy;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.internal.descriptors.OptimisticLockingPolicy.LockOnChange;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.eclipse.persistence.sessions.SessionEventManager;
import org.testgraph.internal.eclipselink.attribute.ListGetters;

/** The settings whose effects depend on their values. {@code decisions.txt} names each judge. */
enum Judge {
  LOCKING,
  CONVERTER,
  ELEMENTS,
  LISTENERS,
  SESSION_LISTENERS,
  SESSION_PARTITIONS,
  ROW_CRITERIA,
  LINK_CRITERIA,
  FIND_QUERY,
  INSERT_QUERY,
  UPDATE_QUERY,
  DELETE_QUERY,
  LINK_QUERY;

  /** The effects of {@code value}, which is set in a field of {@code subject}. */
  Set<Effect> effects(Audit audit, Object subject, Object value) {
    return switch (this) {
      case LOCKING -> locking(audit, (ClassDescriptor) subject, value);
      case CONVERTER -> when(mapsForeignKey((DatabaseMapping) subject), Effect.UPDATES);
      case ELEMENTS ->
          when(
              subject instanceof AggregateCollectionMapping && !audit.of(value).isEmpty(),
              Effect.LINK_WRITES);
      case LISTENERS -> Listeners.effects(audit, (ClassDescriptor) value);
      case SESSION_LISTENERS -> SessionListeners.effects(audit, (SessionEventManager) value);
      case SESSION_PARTITIONS -> sessionPartitions(value.getClass());
      case ROW_CRITERIA ->
          when(
              !Criteria.keepsEveryRow(descriptorOf(subject), (Expression) value),
              Effect.HIDDEN_ROWS);
      case LINK_CRITERIA ->
          when(
              Queries.isRedirected((DatabaseQuery) value)
                  || ((DatabaseQuery) value).isCallQuery()
                  || !Criteria.followsKeysOnly((ForeignReferenceMapping) subject),
              Effect.HIDDEN_LINKS);
      case FIND_QUERY ->
          when(
              Queries.isCustom((DatabaseQuery) value)
                  || !Criteria.findsByKeyOnly(descriptorOf(subject), (DatabaseQuery) value),
              Effect.OWN_FINDER);
      case INSERT_QUERY -> when(Queries.isCustom((DatabaseQuery) value), Effect.INSERTS);
      case UPDATE_QUERY ->
          Set.of(Queries.isCustom((DatabaseQuery) value) ? Effect.ALL_UPDATES : Effect.UPDATES);
      case DELETE_QUERY -> Queries.effectsOfDelete(descriptorOf(subject), (DatabaseQuery) value);
      case LINK_QUERY -> when(Queries.isRedirected((DatabaseQuery) value), Effect.LINK_WRITES);
    };
  }

  private static Set<Effect> when(boolean holds, Effect effect) {
    return holds ? Set.of(effect) : Set.of();
  }

  private static ClassDescriptor descriptorOf(Object subject) {
    return subject instanceof InheritancePolicy inheritance
        ? inheritance.getDescriptor()
        : ((DescriptorQueryManager) subject).getDescriptor();
  }

  /** Only a plain counter, in the first table of the hierarchy, can be checked and raised by id. */
  private static Set<Effect> locking(Audit audit, ClassDescriptor descriptor, Object policy) {
    if (policy instanceof FieldsLockingPolicy) {
      // This policy's statements repeat the columns as the object has them.
      return Set.of(Effect.ALL_UPDATES, Effect.LAST_UPDATE);
    }
    if (policy.getClass() != VersionLockingPolicy.class) {
      return policy.getClass() == TimestampLockingPolicy.class
          ? Set.of(Effect.UPDATES, Effect.VERSION_CHECKS)
          : Effect.ofUnknown();
    }
    VersionLockingPolicy counter = (VersionLockingPolicy) policy;
    ClassDescriptor root =
        descriptor.hasInheritance()
            ? descriptor.getInheritancePolicy().getRootParentDescriptor()
            : descriptor;
    boolean plain =
        audit.of(counter).isEmpty()
            && counter.isStoredInObject()
            && counter.getLockOnChangeMode() == LockOnChange.OWNING
            && root.usesOptimisticLocking()
            && ListGetters.tables(descriptor).get(0).equals(counter.getWriteLockField().getTable());
    return plain ? Set.of() : Set.of(Effect.UPDATES, Effect.DELETES);
  }

  /** A converter may write something else than NULL when the link in its column goes. */
  private static boolean mapsForeignKey(DatabaseMapping basic) {
    return ListGetters.mappings(basic.getDescriptor()).stream()
        .anyMatch(
            other ->
                other instanceof OneToOneMapping link
                    && link.getSourceToTargetKeyFields().containsKey(basic.getField())
                    && !basic.isPrimaryKeyMapping());
  }

  /**
   * A session's policy also routes SQL of ours, which is enough where each database has all rows.
   */
  private static Set<Effect> sessionPartitions(Class<?> policy) {
    return policy == ReplicationPartitioningPolicy.class
            || policy == RoundRobinPartitioningPolicy.class
            || policy == PinnedPartitioningPolicy.class
        ? Set.of(Effect.INSERTS, Effect.UPDATES, Effect.DELETES)
        : Set.of(Effect.OUT_OF_REACH);
  }
}
