package org.testgraph.internal.hibernate.write;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.sql.Connection;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.event.spi.EventSource;
import org.hibernate.type.CompositeType;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.mapping.Keys;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.store.UnitTables;

/** What a snapshot needs of Hibernate. */
record SessionTables(UnitMapping mapping, EventSource session, SessionDatabase database)
    implements UnitTables {
  @Override
  public Connection connection() {
    session.getJdbcCoordinator().executeBatch();
    return session.getJdbcCoordinator().getLogicalConnection().getPhysicalConnection();
  }

  @Override
  public List<Table> all() {
    return mapping.tables();
  }

  @Override
  public List<Table> idSources() {
    return mapping.idSources();
  }

  @Override
  public void evictAll() {
    mapping.factory().getCache().evictAllRegions();
  }

  @Override
  public Object idOf(Row row) {
    EntityMapping entity = mapping.entity(row.type());
    List<Object> columns = Keys.values(row.key());
    Iterator<Object> values =
        IntStream.range(0, columns.size())
            .mapToObj(i -> entity.keyParts().get(i).type().toAttribute(columns.get(i)))
            .iterator();
    Type id = entity.persister().getIdentifierType();
    return requireNonNull(id.assemble(cachedForm(id, values), session, null));
  }

  /** Hibernate can build an id of any shape from the form that the id would have in a cache. */
  private Serializable cachedForm(Type type, Iterator<Object> values) {
    if (type instanceof CompositeType composite) {
      return Stream.of(composite.getSubtypes()).map(part -> cachedForm(part, values)).toArray();
    }
    if (type instanceof org.hibernate.type.EntityType link) {
      return cachedForm(
          link.getAssociatedEntityPersister(mapping.factory()).getIdentifierType(), values);
    }
    return requireNonNull(type.disassemble(values.next(), session, null));
  }

  @Override
  public @Nullable Object valueOf(Attribute attribute, Object columnValue) {
    return database.typeOf(attribute).asLoaded(columnValue);
  }

  @Override
  public String hidingCondition(EntityType type) {
    return mapping.entity(type).hidingCondition();
  }
}
