package org.testgraph.internal.eclipselink.write;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.exceptions.DatabaseException;
import org.eclipse.persistence.history.HistoryPolicy;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.queries.ContainerPolicy;
import org.eclipse.persistence.internal.sessions.AbstractRecord;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.UnidirectionalOneToManyMapping;
import org.eclipse.persistence.queries.InsertObjectQuery;
import org.eclipse.persistence.queries.SQLCall;
import org.eclipse.persistence.sessions.DatabaseRecord;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.CollectionAttribute;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.EntityMapping;
import org.testgraph.internal.eclipselink.mapping.LinkFields;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.flush.EarlyInserts;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.sql.LinkWriter;
import org.testgraph.internal.store.InsertCrashes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step.NewRow;

/** Inserts managed objects during a flush, with the queries that EclipseLink would use. */
final class EntityInserts {
  private final UnitOfWorkStore store;
  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private final OrderedCommit commit;
  private final Set<CollectionOf> deferredElements = new HashSet<>();

  /** Read once for each collection, since a search for each member would be quadratic. */
  private final Map<CollectionOf, Map<Object, Place>> places = new HashMap<>();

  /** The members that EclipseLink has been told to leave out of their holders' inserts. */
  private final Set<Object> marked = Identity.set();

  EntityInserts(UnitOfWorkStore store, OrderedCommit commit) {
    this.store = store;
    this.mapping = store.mapping();
    this.uow = store.uow();
    this.commit = commit;
  }

  void run(List<NewRow> inserts) {
    // The insert of a holder would insert these members at once, whatever else they need first.
    for (NewRow insert : inserts) {
      if (hasEagerHolder(insert)) {
        commit.markIgnoreCommit(insert.entity());
        marked.add(insert.entity());
      }
    }
    EarlyUpdates early = new EarlyUpdates(mapping, uow, inserts);
    List<ObjectChangeSet> updates = early.inOrder(commit.getCommitOrder());
    EarlyInserts waiting = new EarlyInserts(store, inserts, early::alsoNeeded);
    insertAll(waiting.before(updates.stream().map(ObjectChangeSet::getUnitOfWorkClone).toList()));
    for (ObjectChangeSet update : updates) {
      insertAll(waiting.neededBy(update.getUnitOfWorkClone()));
      commit.update(update);
    }
    insertAll(waiting.rest());
  }

  private boolean hasEagerHolder(NewRow insert) {
    if (!insert.listedBy().isEmpty()) {
      return true;
    }
    for (Association referrer : mapping.model().typeOf(insert.entity()).referrers()) {
      if (repeatsColumn(referrer)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a one-way list has the NOT NULL column that its members write too. EclipseLink would
   * name that twice in their inserts. A position or a map key has no other way into the row.
   */
  private boolean repeatsColumn(Association list) {
    return list.storage() == Storage.INVERSE
        && !list.is(Association.Flag.ORDERED)
        && mapping.attribute(list).mapping() instanceof UnidirectionalOneToManyMapping many
        && !many.shouldDeferInsert()
        && !many.getContainerPolicy().isMappedKeyMapPolicy();
  }

  private void insertAll(List<NewRow> inserts) {
    for (int start = 0, end; start < inserts.size(); start = end) {
      Class<?> javaType = inserts.get(start).entity().getClass();
      end = start + 1;
      while (end < inserts.size() && inserts.get(end).entity().getClass() == javaType) {
        end++;
      }
      List<NewRow> run = inserts.subList(start, end);
      EntityType type = mapping.model().type(javaType);
      ClassDescriptor descriptor = mapping.descriptor(type);
      boolean batchable =
          run.size() >= Batching.WORTH_IT
              && !type.has(EntityType.Trait.ID_AFTER_INSERT)
              && !store.shortcuts().has(type, Effect.INSERTS);
      try {
        new Batching(mapping.batchingPlatform(), uow).run(batchable, () -> insert(descriptor, run));
      } catch (DatabaseException refused) {
        if (batchable && refused.getCall() == null) {
          // A batch does not say whose statements it had.
          refused.setCall(new SQLCall("INSERT INTO " + type.tables().id().table().sql()));
        }
        throw refused;
      }
    }
  }

  private void insert(ClassDescriptor descriptor, List<NewRow> run) {
    run.forEach(row -> insert(descriptor, row));
    commit.runDeferredCalls();
  }

  private void insert(ClassDescriptor descriptor, NewRow insert) {
    ObjectLink.copyKeys(insert.keys(), store.journal());
    Object entity = insert.entity();
    if (!marked.isEmpty() && marked.remove(entity)) {
      commit.unmark(entity);
    }
    ObjectChangeSet changes =
        (ObjectChangeSet) uow.getUnitOfWorkChangeSet().getObjectChangeSetForClone(entity);
    if (changes == null || !changes.isNew() || uow.getCommitManager().isProcessedCommit(entity)) {
      return;
    }
    Journal hidden = new Journal();
    try {
      for (ObjectLink reference : insert.without()) {
        if (!leavesToProvider(reference)) {
          hide(reference, hidden);
        }
      }
      InsertObjectQuery query = query(descriptor, insert.listedBy());
      query.setIsExecutionClone(true);
      query.setObjectChangeSet(changes);
      query.setObject(entity);
      query.cascadeOnlyDependentParts();
      uow.executeQuery(query);
    } catch (RuntimeException crash) {
      if (Stream.of(crash.getStackTrace())
          .filter(frame -> frame.getMethodName().equals("postInsert"))
          .noneMatch(frame -> frame.getClassName().endsWith("Listener"))) {
        throw crash;
      }
      InsertCrashes.holdBack(entity, crash);
      uow.getCommitManager().markCommitCompleted(entity);
    } finally {
      hidden.undo();
    }
    // A derived id may have been unknown, or only partly known, when the changes were calculated.
    changes.setId(descriptor.getObjectBuilder().extractPrimaryKeyFromObject(entity, uow));
  }

  private InsertObjectQuery query(ClassDescriptor descriptor, List<ObjectLink> listedBy) {
    DatabaseRecord foreignKeys = listedBy.isEmpty() ? null : foreignKeys(listedBy);
    InsertObjectQuery query = descriptor.getQueryManager().getInsertQuery();
    if (foreignKeys == null || foreignKeys.isEmpty() || query.isCallQuery()) {
      query.checkPrepare(uow, query.getTranslationRow());
      query = (InsertObjectQuery) query.clone();
      query.setModifyRow(foreignKeys == null || foreignKeys.isEmpty() ? null : foreignKeys);
      return query;
    }
    // A NOT NULL join column of a unidirectional list is no column of the member's own mappings.
    AbstractRecord template = descriptor.getObjectBuilder().buildTemplateInsertRow(uow);
    foreignKeys.getFields().forEach(field -> template.put(field, null));
    query = new InsertObjectQuery();
    query.setDescriptor(descriptor);
    query.setIsUserDefined(true);
    query.setModifyRow(template);
    query.checkPrepare(uow, template, true);
    query.setModifyRow(foreignKeys);
    return query;
  }

  private DatabaseRecord foreignKeys(List<ObjectLink> listedBy) {
    DatabaseRecord row = new DatabaseRecord();
    for (ObjectLink listing : listedBy) {
      LinkFields.End holder = requireNonNull(mapping.findTable(listing.association())).owner();
      EntityMapping member = mapping.entityOf(listing.target());
      for (int i = 0; i < holder.columns().size(); i++) {
        if (member.basicsOf(holder.columns().get(i)).stream()
            .allMatch(MappedAttribute::isReadOnly)) {
          Object value = holder.entity().value(listing.owner(), holder.referenced().get(i));
          row.put(holder.columns().get(i), value);
        }
      }
      addPlace(listing, row);
    }
    return row;
  }

  /** Adds the member's position or map key. */
  private void addPlace(ObjectLink listing, DatabaseRecord row) {
    CollectionAttribute container =
        new CollectionAttribute(mapping.attribute(listing.association()), uow);
    ContainerPolicy policy = container.mapping().getContainerPolicy();
    DatabaseField order = container.mapping().getListOrderField();
    if (order == null && !policy.isMappedKeyMapPolicy()) {
      return;
    }
    CollectionOf list = collectionOf(listing.owner(), listing.association().name());
    Place place =
        places
            .computeIfAbsent(list, key -> placesIn(container.get(listing.owner()), policy))
            .get(listing.target());
    if (place != null) {
      ContainerPolicy.copyMapDataToRow(
          policy.getKeyMappingDataForWriteQuery(place.entry, uow), row);
      if (order != null) {
        row.put(order, place.position);
      }
    }
  }

  private record Place(int position, Object entry) {}

  private IdentityHashMap<Object, Place> placesIn(
      @Nullable Object container, ContainerPolicy policy) {
    IdentityHashMap<Object, Place> byMember = new IdentityHashMap<>();
    Object members = policy.iteratorFor(container);
    for (int position = 0; policy.hasNext(members); position++) {
      Object entry = policy.nextEntry(members, uow);
      byMember.putIfAbsent(policy.unwrapIteratorResult(entry), new Place(position, entry));
    }
    return byMember;
  }

  /** Whether the provider is to cut a cycle itself, because the link cannot be written by id. */
  private boolean leavesToProvider(ObjectLink reference) {
    return reference.association().storage() == Storage.COLUMN
        && reference.association().plainKey() == null
        && store.shortcuts().has(mapping.model().typeOf(reference.owner()), Effect.CYCLES);
  }

  private void hide(ObjectLink reference, Journal journal) {
    Association association = reference.association();
    Object owner = reference.owner();
    store.clearKey(reference.referrer(), association, journal);
    if (association.storage() == Storage.COLUMN) {
      association.slot().set(owner, null, journal);
      return;
    }
    MappedAttribute attribute = mapping.attribute(association);
    if (attribute.mapping() instanceof AggregateCollectionMapping elements
        && attribute.path().isEmpty()) {
      FieldAccess.write(
          owner, owner, elements, CollectionAttribute.newContainer(elements, true), journal);
      deferredElements.add(collectionOf(owner, attribute.name()));
    }
  }

  private record CollectionOf(Row owner, String collection) {}

  private CollectionOf collectionOf(Object owner, String name) {
    return new CollectionOf(Row.unsaved(mapping.model().typeOf(owner), owner), name);
  }

  /** Writes a link that an insert left out. */
  void addLink(ObjectLink reference, LinkWriter links) {
    Association association = reference.association();
    if (association.storage() == Storage.ENTRY) {
      insertElements(reference);
    } else if (!leavesToProvider(reference)) {
      links.set(association, reference.referrer(), reference.referenced());
      // The insert has also made a row in the history table.
      HistoryPolicy history = mapping.descriptorOf(reference.referrer()).getHistoryPolicy();
      if (history != null && history.shouldHandleWrites()) {
        List<DatabaseField> ends = history.getEndFields();
        for (int i = 0; i < history.getHistoricalTables().size(); i++) {
          DatabaseTable copy = history.getHistoricalTables().get(i);
          if (copy.getName().equalsIgnoreCase(association.tableFromReferrer().table().name())) {
            links.setInHistory(
                mapping.tables().column(copy, ends.get(Math.min(i, ends.size() - 1))), reference);
          }
        }
      }
    }
  }

  /** Inserts the elements that the owner's insert left out, unless that has been done. */
  private void insertElements(ObjectLink reference) {
    Object owner = reference.owner();
    MappedAttribute attribute = mapping.attribute(reference.association());
    if (deferredElements.remove(collectionOf(owner, attribute.name()))) {
      ClassDescriptor descriptor = mapping.descriptorOf(owner);
      InsertObjectQuery query = new InsertObjectQuery(owner);
      query.setSession(uow);
      query.setDescriptor(descriptor);
      query.setTranslationRow(
          descriptor.getObjectBuilder().buildRow(owner, uow, DatabaseMapping.WriteType.UNDEFINED));
      query.cascadeOnlyDependentParts();
      attribute.mapping().postInsert(query);
    }
  }
}
