package org.testgraph.internal.hibernate.write;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.hibernate.JDBCException;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.store.Changes;

/**
 * Carries the class whose insert the database has refused, which Hibernate's exception does not.
 */
public final class RefusedInsert extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final Class<?> entity;

  private RefusedInsert(JDBCException failure, Class<?> entity) {
    super(failure);
    this.entity = entity;
  }

  /** The failure itself, unless just one type among the new rows has the statement's table. */
  static RuntimeException of(JDBCException failure, Model model, Changes changes) {
    String sql = Objects.toString(failure.getSQL(), "");
    Predicate<Key> isInserted = id -> sql.contains("insert into " + id.table().sql() + " ");
    List<EntityType> types =
        changes.saves().inserts().stream()
            .map(row -> model.typeOf(row.entity()))
            .distinct()
            .filter(type -> type.tables().ids().stream().anyMatch(isInserted))
            .toList();
    return types.size() == 1 ? new RefusedInsert(failure, types.get(0).javaType()) : failure;
  }

  public RuntimeException failure() {
    return (JDBCException) requireNonNull(getCause());
  }

  public Class<?> entity() {
    return entity;
  }
}
