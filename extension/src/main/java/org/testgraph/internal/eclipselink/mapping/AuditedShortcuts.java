package org.testgraph.internal.eclipselink.mapping;

import java.util.IdentityHashMap;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.eclipselink.settings.Findings;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.store.Shortcuts;

/** One call's answers on shortcuts, from the settings of the types that it comes across. */
public final class AuditedShortcuts implements Shortcuts {
  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private final IdentityHashMap<Object, Findings> findings = new IdentityHashMap<>(4);
  private @Nullable Findings ofSession;

  public AuditedShortcuts(UnitMapping mapping, UnitOfWorkImpl uow) {
    this.mapping = mapping;
    this.uow = uow;
  }

  private Findings of(Object subject) {
    if (ofSession == null) {
      ofSession = mapping.audit().of(uow);
    }
    Findings shared = ofSession;
    return findings.computeIfAbsent(subject, each -> mapping.audit().of(each).and(shared));
  }

  public boolean has(EntityType type, Effect effect) {
    return of(mapping.descriptor(type)).has(effect);
  }

  public boolean has(MappedAttribute attribute, Effect effect) {
    return of(attribute.mapping()).has(effect);
  }

  @Override
  public boolean canUpdateById(EntityType type) {
    checkWritable(type);
    return !type.has(Trait.VALIDATED_UPDATES) && !has(type, Effect.UPDATES);
  }

  @Override
  public boolean canDeleteById(EntityType type) {
    return canDeleteByCondition(type) && !has(type, Effect.VERSION_CHECKS);
  }

  /**
   * The other nodes of a coordinated cache hear only of single rows, and a refresh leaves a record
   * as it is.
   */
  @Override
  public boolean canEvictAll(EntityType type) {
    return mapping.descriptor(type).getCachePolicy().isIsolated()
        || (mapping.session().getCommandManager() == null && !mapping.entity(type).hasRecords());
  }

  @Override
  public boolean canDeleteByCondition(EntityType type) {
    checkWritable(type);
    return !type.has(Trait.VALIDATED_DELETES) && !has(type, Effect.DELETES);
  }

  private void checkWritable(EntityType type) {
    if (uow.isClassReadOnly(type.javaType(), null)) {
      throw type.readOnlyRefusal();
    }
  }

  @Override
  public boolean canNullAhead(EntityType type) {
    return !has(type, Effect.ALL_UPDATES);
  }

  @Override
  public boolean isSoftDeleted(EntityType type) {
    return has(type, Effect.SOFT_DELETE);
  }

  @Override
  public boolean keepsLastState(EntityType type) {
    return has(type, Effect.LAST_UPDATE);
  }

  @Override
  public boolean canWriteById(Association association) {
    return association.plainKey() != null
        || !has(mapping.attribute(association), Effect.LINK_WRITES);
  }

  @Override
  public boolean followsKeys(Association association) {
    return canReadKeys(association)
        && (association.plainKey() != null
            || !has(mapping.attribute(association), Effect.HIDDEN_LINKS));
  }

  @Override
  public boolean canReadKeys(Association association) {
    return association.table() != null
        && !isOutOfReach(mapping.model().type(association.owner()))
        && !isOutOfReach(mapping.model().type(association.target()));
  }

  @Override
  public boolean hidesRows(EntityType type) {
    return has(type, Effect.HIDDEN_ROWS);
  }

  @Override
  public boolean hasOwnFinder(EntityType type) {
    return has(type, Effect.OWN_FINDER);
  }

  @Override
  public boolean isOutOfReach(EntityType type) {
    return has(type, Effect.OUT_OF_REACH);
  }
}
