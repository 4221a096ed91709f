package org.testgraph.internal.eclipselink.state;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.descriptors.changetracking.ChangeTracker;
import org.eclipse.persistence.internal.descriptors.DescriptorIterator;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.identitymaps.CacheKey;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.queries.FetchGroup;
import org.eclipse.persistence.queries.FetchGroupTracker;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.mapping.EntityMapping;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.Context;

/** The persistence context, read and changed through EclipseLink's unit of work. */
public final class UnitOfWorkContext implements Context {
  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private final Journal journal;

  private final List<Object> persisted = new ArrayList<>();

  /** The unsaved objects by id, which the identity map does not have; made when first needed. */
  private @Nullable Map<Row, Object> unsaved;

  public UnitOfWorkContext(UnitMapping mapping, UnitOfWorkImpl uow, Journal journal) {
    this.mapping = mapping;
    this.uow = uow;
    this.journal = journal;
  }

  @Override
  public boolean contains(Object entity) {
    return uow.getCloneMapping().containsKey(entity);
  }

  @Override
  public boolean isUnsaved(Object entity) {
    return uow.isCloneNewObject(entity);
  }

  @Override
  public boolean isRemoved(Object entity) {
    return uow.hasDeletedObjects() && uow.getDeletedObjects().containsKey(entity);
  }

  @Override
  public boolean provesVisible(Object entity) {
    return !isReference(entity);
  }

  private boolean isReference(Object entity) {
    FetchGroup fetched =
        entity instanceof FetchGroupTracker tracker ? tracker._persistence_getFetchGroup() : null;
    return fetched != null
        && fetched.equals(
            mapping.descriptorOf(entity).getFetchGroupManager().getIdEntityFetchGroup());
  }

  @Override
  public List<Object> objects() {
    return new ArrayList<>(((Map<?, ?>) uow.getCloneMapping()).keySet());
  }

  @Override
  public List<Object> objectsOf(Class<?> root) {
    List<Object> candidates = IdentityMaps.objectsOf(uow, root);
    return (candidates == null ? objects() : candidates)
        .stream().filter(entity -> root.isInstance(entity) && contains(entity)).toList();
  }

  @Override
  public List<Object> unsavedObjects() {
    Map<?, ?> objects = uow.hasNewObjects() ? uow.getNewObjectsCloneToOriginal() : Map.of();
    return new ArrayList<>(objects.keySet());
  }

  @Override
  public List<Object> removedObjects() {
    return DeletedObjects.of(uow);
  }

  @Override
  public @Nullable Object find(Row row) {
    if (row.key() instanceof Row.Unsaved provisional) {
      return provisional.entity();
    }
    ClassDescriptor descriptor = mapping.descriptor(row.type());
    // The unit of work's own map: its accessor would clone the row from the shared cache.
    CacheKey entry =
        uow.getIdentityMapAccessorInstance()
            .getIdentityMapManager()
            .getCacheKeyForObject(row.key(), descriptor.getJavaClass(), descriptor, false);
    Object entity = entry == null ? null : entry.getObject();
    if (entity != null && contains(entity)) {
      return entity;
    }
    if (!row.plainKey().equals(row.key())) {
      return find(new Row(row.type(), row.plainKey()));
    }
    return uow.hasNewObjects() ? unsavedByRow().get(row) : null;
  }

  private Map<Row, Object> unsavedByRow() {
    if (unsaved == null) {
      unsaved = new HashMap<>();
      for (Object entity : unsavedObjects()) {
        Object key = keyOf(entity);
        if (key != null) {
          unsaved.put(new Row(mapping.model().typeOf(entity), key), entity);
        }
      }
    }
    return unsaved;
  }

  @Override
  public @Nullable Object keyOf(Object entity) {
    EntityMapping type = mapping.entityOf(entity);
    return contains(entity) && !isUnsaved(entity)
        ? type.descriptor().getObjectBuilder().extractPrimaryKeyFromObject(entity, uow)
        : type.keyOf(entity, uow);
  }

  @Override
  public @Nullable Object valueOf(ForeignKey key, int column, Object referenced) {
    DatabaseField field = mapping.tables().field(key.referenced().columns().get(column));
    return mapping.entity(mapping.model().type(key.entity())).valueOrOrigin(referenced, field);
  }

  @Override
  public void detach(Object entity) {
    uow.unregisterObject(entity, DescriptorIterator.NoCascading);
  }

  @Override
  public String describe(Row row) {
    List<String> values = new ArrayList<>();
    for (Object value : EntityMapping.values(row.key())) {
      values.add(value instanceof byte[] b ? HexFormat.of().formatHex(b) : value.toString());
    }
    return values.size() == 1 ? values.get(0) : "(" + String.join(", ", values) + ")";
  }

  @Override
  public void bypassCache(Object owner, Association association) {
    if (association.storage() != Storage.COLUMN) {
      LazyValues.bypassCache(mapping, uow, owner, association);
    }
  }

  /** EclipseLink gives an object its id before the callbacks, and so registers it first. */
  @Override
  public void prePersist(Object entity) {
    if (persisted.isEmpty()) {
      journal.onUndo(persisted::clear);
      journal.onUndo(() -> persisted.forEach(this::unregister));
    }
    mapping.entityOf(entity).makeMandatoryEmbeddables(entity, journal);
    persisted.add(entity);
    register(entity);
  }

  /** Takes back the persist of an object that has no row yet. */
  public void discard(Object entity) {
    unregister(entity);
    journal.onUndo(() -> register(entity));
  }

  private void register(Object entity) {
    unsaved = null;
    boolean discover = uow.shouldDiscoverNewObjects();
    // Otherwise EclipseLink notes privately owned parts, and drops the parts that a flush does not
    // come across.
    uow.setShouldDiscoverNewObjects(false);
    try {
      uow.registerNewObjectForPersist(entity, new AllVisitedBut(entity));
    } finally {
      uow.setShouldDiscoverNewObjects(discover);
    }
  }

  /** Makes an object new again, with none of the state that weaving keeps for a managed one. */
  private void unregister(Object entity) {
    unsaved = null;
    if (contains(entity)) {
      detach(entity);
    }
    mapping.descriptorOf(entity).getObjectBuilder().clearPrimaryKey(entity);
    if (entity instanceof ChangeTracker tracker) {
      tracker._persistence_setPropertyChangeListener(null);
    }
  }

  @Override
  public boolean preRemove(Object entity) {
    DescriptorEventManager events = mapping.descriptorOf(entity).getEventManager();
    return events.hasAnyEventListeners() && new PlannedRemoval(entity).announce(events, uow);
  }

  /**
   * Makes an object's current state count as its loaded state. The object must have no unwritten
   * change.
   */
  public void markUnchanged(Object entity) {
    ClassDescriptor descriptor = mapping.descriptorOf(entity);
    descriptor
        .getObjectChangePolicy()
        .revertChanges(entity, descriptor, uow, uow.getCloneMapping(), true);
  }

  /** Stops EclipseLink's recursive cascade, by claiming that it has been everywhere else. */
  private static final class AllVisitedBut extends AbstractMap<Object, Object> {
    private @Nullable Object next;

    AllVisitedBut(Object entity) {
      next = entity;
    }

    @Override
    public boolean containsKey(Object key) {
      return key != next;
    }

    @Override
    public @Nullable Object put(Object key, Object value) {
      next = null;
      return null;
    }

    @Override
    public Set<Map.Entry<Object, Object>> entrySet() {
      return Set.of();
    }
  }
}
