package org.testgraph.internal.hibernate.write;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hibernate.LockMode;
import org.hibernate.LockOptions;
import org.hibernate.dialect.MySQLDialect;
import org.hibernate.engine.jdbc.spi.JdbcCoordinator;
import org.hibernate.event.spi.EventSource;
import org.hibernate.jdbc.Work;
import org.hibernate.mapping.Value;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.BasicAccessor;
import org.testgraph.internal.hibernate.mapping.BasicKeys;
import org.testgraph.internal.hibernate.mapping.ColumnType;
import org.testgraph.internal.hibernate.mapping.Keys;
import org.testgraph.internal.hibernate.mapping.TableReader;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.hibernate.state.Caches;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.ReadMode;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Connections;

/** Runs statements through a session, and so in its transaction and its log. */
record SessionDatabase(
    UnitMapping mapping, EventSource session, Caches caches, Catalog catalog, ReadMode readMode)
    implements Database {
  static SessionDatabase open(UnitMapping mapping, EventSource session, Caches caches) {
    Connections connections =
        new Connections() {
          @Override
          public <T> T withConnection(Work<T> work) throws SQLException {
            try {
              return work.run(
                  session.getJdbcCoordinator().getLogicalConnection().getPhysicalConnection());
            } finally {
              release(session);
            }
          }
        };
    Catalog catalog = mapping.schema().open(connections);
    return new SessionDatabase(mapping, session, caches, catalog, new ReadMode(catalog));
  }

  @Override
  public List<Object[]> query(String sql, List<Object> values, int maxRows) {
    return run(
        sql,
        values,
        statement -> {
          statement.setMaxRows(maxRows);
          List<Object[]> rows = new ArrayList<>();
          ResultSet result =
              session.getJdbcCoordinator().getResultSetReturn().extract(statement, sql);
          int width = result.getMetaData().getColumnCount();
          while (result.next()) {
            Object[] row = new Object[width];
            for (int i = 0; i < width; i++) {
              row[i] = result.getObject(i + 1);
              if (row[i] instanceof Boolean && dialect() instanceof MySQLDialect) {
                row[i] =
                    result.getInt(
                        i + 1); // the driver takes any number in a TINYINT(1) for a boolean
              }
            }
            rows.add(row);
          }
          return rows;
        });
  }

  @Override
  public int update(String sql, List<Object> values) {
    caches.noteOwnSql();
    return run(
        sql,
        values,
        statement ->
            session.getJdbcCoordinator().getResultSetReturn().executeUpdate(statement, sql));
  }

  private interface Use<T> {
    T of(PreparedStatement statement) throws SQLException;
  }

  private <T> T run(String sql, List<Object> values, Use<T> use) {
    JdbcCoordinator jdbc = session.getJdbcCoordinator();
    jdbc.executeBatch(); // Hibernate 6.6 would let this statement overtake it
    PreparedStatement statement = jdbc.getStatementPreparer().prepareStatement(sql);
    try {
      for (int i = 0; i < values.size(); i++) {
        bind(statement, i + 1, values.get(i));
      }
      return use.of(statement);
    } catch (SQLException failure) {
      throw session
          .getJdbcServices()
          .getSqlExceptionHelper()
          .convert(failure, "could not execute statement", sql);
    } finally {
      jdbc.getLogicalConnection().getResourceRegistry().release(statement);
      release(session);
    }
  }

  /** Gives the connection back, if the session would after a query of its own. */
  private static void release(EventSource session) {
    session.getJdbcCoordinator().afterStatementExecution();
    session.afterOperation(true);
  }

  private org.hibernate.dialect.Dialect dialect() {
    return session.getJdbcServices().getDialect();
  }

  @Override
  public boolean checksKeysRowByRow() {
    return dialect() instanceof MySQLDialect;
  }

  @Override
  public Locking locking() {
    String hint = dialect().appendLockHint(new LockOptions(LockMode.PESSIMISTIC_WRITE), "");
    return hint.isBlank()
        ? new Locking(dialect().getForUpdateString(), true)
        : new Locking(hint, false);
  }

  @Override
  public @Nullable Object key(EntityType type, Object[] values, int start) {
    return mapping.entity(type).key(index -> values[start + index]);
  }

  @Override
  public List<Object> columnValues(Object key) {
    return Keys.values(key);
  }

  @Override
  public @Nullable Object columnValue(EntityType type, Object entity, Column column) {
    return mapping.entity(type).value(entity, column);
  }

  @Override
  public @Nullable Object columnValue(Attribute attribute, Object value) {
    return typeOf(attribute).toColumn(value);
  }

  /** A value that its type must bind itself, as it may send a time zone along. */
  private record Typed(ColumnType type, Object value) {}

  @Override
  public Object parameter(Attribute attribute, Object value) {
    return new Typed(typeOf(attribute), value);
  }

  @Override
  public void bind(PreparedStatement statement, int index, Object parameter) throws SQLException {
    if (parameter instanceof Typed typed) {
      typed.type.bind(statement, index, typed.value, session);
    } else {
      statement.setObject(index, parameter);
    }
  }

  /** A statement inspector may give the table another name, such as a tenant's. */
  @Override
  public boolean isAbsent(Table table) {
    if (!catalog.isAbsent(table)) {
      return false;
    }
    String sql = "SELECT 1 FROM " + table.sql();
    StatementInspector inspector = session.getJdbcSessionContext().getStatementInspector();
    return inspector == null || Objects.toString(inspector.inspect(sql), sql).equals(sql);
  }

  @Override
  public List<Key> uniqueKeys(EntityType type) {
    return TableReader.uniqueKeys(mapping.entity(type));
  }

  @Override
  public String restriction(EntityType type) {
    return mapping.entity(type).restriction();
  }

  @Override
  public void convertNull(Attribute attribute) {
    typeOf(attribute).convertNull();
  }

  @Override
  public @Nullable Object discriminator(EntityType type) {
    return mapping.entity(type).discriminator();
  }

  @Override
  public Object attributeValue(Attribute attribute, Object columnValue) {
    return typeOf(attribute).toAttribute(columnValue);
  }

  ColumnType typeOf(Attribute attribute) {
    Value value = ((BasicAccessor) attribute.accessor()).property().value();
    Value basic =
        value instanceof org.hibernate.mapping.Collection many ? many.getElement() : value;
    return new ColumnType((JdbcMapping) basic.getType(), mapping.factory().getWrapperOptions());
  }

  @Override
  public @Nullable KeyAttributes keyAttributes(EntityType holder, ForeignKey key) {
    return BasicKeys.of(
        mapping.entity(holder), mapping.entity(mapping.model().type(key.entity())), key, true);
  }

  @Override
  public @Nullable Class<?> classOf(EntityType root, Object discriminator) {
    return TableReader.classFor(mapping.entity(root), discriminator);
  }
}
