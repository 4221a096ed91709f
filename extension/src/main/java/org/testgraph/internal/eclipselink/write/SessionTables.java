package org.testgraph.internal.eclipselink.write;

import java.sql.Connection;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.databaseaccess.Accessor;
import org.eclipse.persistence.internal.descriptors.ObjectBuilder;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.AbstractRecord;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.queries.ReadObjectQuery;
import org.eclipse.persistence.sequencing.DefaultSequence;
import org.eclipse.persistence.sequencing.Sequence;
import org.eclipse.persistence.sequencing.TableSequence;
import org.eclipse.persistence.sequencing.UnaryTableSequence;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.JdbcTimes;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.store.UnitTables;

/** What a snapshot needs of EclipseLink. */
record SessionTables(UnitMapping mapping, UnitOfWorkImpl uow, Database database)
    implements UnitTables {
  /** During a flush, a second begin would nest, and the commit would end just the inner one. */
  static void beginEarly(UnitOfWorkImpl uow) {
    if (!uow.wasTransactionBegunPrematurely() && !uow.isInTransaction()) {
      uow.beginEarlyTransaction();
    }
  }

  @Override
  public Connection connection() {
    beginEarly(uow);
    Accessor accessor = uow.getAccessor();
    accessor.incrementCallCount(uow.getParent()); // under JTA, this is what gets the connection
    accessor.decrementCallCount();
    return accessor.getConnection();
  }

  @Override
  public List<Table> all() {
    return List.copyOf(mapping.model().tables());
  }

  @Override
  public List<Table> idSources() {
    List<Table> tables = new ArrayList<>();
    for (EntityType type : mapping.model().types()) {
      Sequence sequence = mapping.descriptor(type).getSequence();
      Sequence real =
          sequence instanceof DefaultSequence byDefault ? byDefault.getDefaultSequence() : sequence;
      if (real instanceof TableSequence counter) {
        tables.add(mapping.tables().table(counter.getTable()));
      } else if (real instanceof UnaryTableSequence) {
        tables.add(mapping.tables().table(new DatabaseTable(sequence.getName())));
      }
    }
    return tables;
  }

  /** An object that is merely invalid would keep its records, and its version if that is higher. */
  @Override
  public void evictAll() {
    mapping.session().getIdentityMapAccessor().initializeAllIdentityMaps();
    mapping.session().getIdentityMapAccessor().clearQueryCache();
  }

  @Override
  public Object idOf(Row row) {
    ClassDescriptor descriptor = mapping.descriptor(row.type());
    ObjectBuilder builder = descriptor.getObjectBuilder();
    // The usual way needs a public constructor, which an embeddable may lack.
    if (builder.getPrimaryKeyMappings().get(0) instanceof AggregateObjectMapping embedded
        && embedded.getReferenceClass() == descriptor.getCMPPolicy().getPKClass()) {
      ReadObjectQuery query = new ReadObjectQuery(row.type().javaType());
      query.setDescriptor(descriptor);
      query.setSession(uow);
      AbstractRecord key = builder.buildRowFromPrimaryKeyValues(row.key(), uow);
      return embedded.buildAggregateFromRow(key, null, null, null, query, false, uow, true);
    }
    return descriptor.getCMPPolicy().createPrimaryKeyInstanceFromId(row.key(), uow);
  }

  @Override
  public @Nullable Object valueOf(Attribute attribute, Object columnValue) {
    boolean fits =
        attribute.javaType() == OffsetDateTime.class && columnValue instanceof OffsetDateTime;
    return database.attributeValue(attribute, fits ? columnValue : JdbcTimes.of(columnValue));
  }

  @Override
  public String hidingCondition(EntityType type) {
    return String.valueOf(mapping.descriptor(type).getQueryManager().getAdditionalJoinExpression());
  }
}
