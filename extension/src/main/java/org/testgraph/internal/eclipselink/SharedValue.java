package org.testgraph.internal.eclipselink;

import java.util.List;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.queries.ReportQuery;
import org.eclipse.persistence.queries.ReportQueryResult;
import org.testgraph.internal.model.Row;

/**
 * A basic value that a managed object shares with a detached copy and with the shared cache, as
 * EclipseLink does with dates, arrays and converted values. An edit in place shows in all of them,
 * so only the database can tell what it was.
 */
record SharedValue(UnitOfWorkStore store, MappedAttribute mapped) {
  /** Gives the object the stored value, as if it had been loaded with that. */
  void readAnew(Object entity) {
    Row row = store.rowOf(entity);
    if (!row.isStored()) {
      return;
    }
    ReportQuery query = new ReportQuery(row.type().javaType(), new ExpressionBuilder());
    Expression attribute = query.getExpressionBuilder();
    for (DatabaseMapping embedded : mapped.path()) {
      attribute = attribute.get(embedded.getAttributeName());
    }
    query.addAttribute("value", attribute.get(mapped.mapping().getAttributeName()));
    query.setSelectionCriteria(
        EntityLoader.hasKey(
            query.getExpressionBuilder(), store.mapping().entity(row.type()), List.of(row.key())));
    for (Object result : (List<?>) store.uow().executeQuery(query)) {
      Object stored = ((ReportQueryResult) result).getByIndex(0);
      new UnflushedChanges(store.mapping(), store.uow())
          .setAsLoaded(entity, mapped, stored, store.journal());
      store.evict(row);
    }
  }
}
