package org.testgraph.internal.eclipselink.write;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.eclipse.persistence.descriptors.InheritancePolicy;
import org.eclipse.persistence.exceptions.DescriptorException;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.eclipse.persistence.platform.database.MySQLPlatform;
import org.eclipse.persistence.queries.DataModifyQuery;
import org.eclipse.persistence.queries.DataReadQuery;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.eclipse.persistence.queries.SQLCall;
import org.eclipse.persistence.sessions.DatabaseRecord;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.BasicAccessor;
import org.testgraph.internal.eclipselink.mapping.BasicKeyAttributes;
import org.testgraph.internal.eclipselink.mapping.EntityMapping;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.ReadMode;
import org.testgraph.internal.sql.catalog.Catalog;

/** Runs statements through a unit of work, and so in its transaction and its log. */
record UnitOfWorkDatabase(
    UnitMapping mapping, UnitOfWorkImpl uow, Catalog catalog, ReadMode readMode)
    implements Database {

  @Override
  public List<Object[]> query(String sql, List<Object> values, int maxRows) {
    DataReadQuery query = new DataReadQuery();
    query.setResultType(DataReadQuery.ARRAY);
    query.setMaxRows(maxRows);
    return ((List<?>) run(query, sql, values)).stream().map(Object[].class::cast).toList();
  }

  @Override
  public int update(String sql, List<Object> values) {
    DataModifyQuery query = new DataModifyQuery();
    query.setIsBatchExecutionSupported(false);
    return ((Number) run(query, sql, values)).intValue();
  }

  private Object run(DatabaseQuery query, String sql, List<Object> values) {
    SQLCall call = new SQLCall();
    values.forEach(call::appendLiteral);
    call.setSQLString(sql);
    query.setCall(call);
    query.setAllowNativeSQLQuery(true);
    query.setIsExecutionClone(true);
    return uow.executeQuery(query);
  }

  @Override
  public boolean checksKeysRowByRow() {
    return uow.getPlatform() instanceof MySQLPlatform;
  }

  @Override
  public Locking locking() {
    return new Locking(
        uow.getPlatform().getSelectForUpdateString(),
        uow.getPlatform().shouldPrintLockingClauseAfterWhereClause());
  }

  @Override
  public @Nullable Object key(EntityType type, Object[] values, int start) {
    return mapping.entity(type).key(index -> values[start + index]);
  }

  @Override
  public List<Object> columnValues(Object key) {
    return EntityMapping.values(key);
  }

  @Override
  public @Nullable Object columnValue(EntityType type, Object entity, Column column) {
    return mapping.entity(type).value(entity, mapping.tables().field(column));
  }

  @Override
  public @Nullable Object columnValue(Attribute attribute, Object value) {
    return basic(attribute).getFieldValue(value, uow);
  }

  @Override
  public Object attributeValue(Attribute attribute, Object columnValue) {
    return basic(attribute).getObjectValue(columnValue, uow);
  }

  @Override
  public void bind(PreparedStatement statement, int index, Object parameter) throws SQLException {
    uow.getPlatform().setParameterValueInDatabaseCall(parameter, statement, index, uow);
  }

  @Override
  public void convertNull(Attribute attribute) {
    basic(attribute).getObjectValue(basic(attribute).getFieldValue(null, uow), uow);
  }

  @Override
  public List<Key> uniqueKeys(EntityType type) {
    return mapping.tables().uniqueKeys(mapping.entity(type));
  }

  @Override
  public @Nullable Object discriminator(EntityType type) {
    return mapping
        .descriptor(type)
        .getInheritancePolicy()
        .getClassIndicatorMapping()
        .get(type.javaType());
  }

  private static AbstractDirectMapping basic(Attribute attribute) {
    return (AbstractDirectMapping) ((BasicAccessor) attribute.accessor()).attribute().mapping();
  }

  @Override
  public @Nullable KeyAttributes keyAttributes(EntityType holder, ForeignKey key) {
    return BasicKeyAttributes.ofPlainKey(mapping, holder, key);
  }

  @Override
  public @Nullable Class<?> classOf(EntityType root, Object discriminator) {
    InheritancePolicy policy = mapping.descriptor(root).getInheritancePolicy();
    DatabaseRecord row = new DatabaseRecord();
    row.put(policy.getClassIndicatorField(), discriminator);
    try {
      return policy.classFromRow(row, uow);
    } catch (DescriptorException unknown) {
      return null;
    }
  }
}
