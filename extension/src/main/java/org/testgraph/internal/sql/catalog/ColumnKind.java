package org.testgraph.internal.sql.catalog;

import java.util.List;
import org.testgraph.internal.model.table.SqlType;

/**
 * What a column's type demands of a value.
 *
 * @param cast the name by which a query gives a value that type, or its domain's base type
 * @param checks the conditions of its domains, in which {@code VALUE} stands for the column
 */
public record ColumnKind(SqlType type, String cast, List<String> checks) {}
