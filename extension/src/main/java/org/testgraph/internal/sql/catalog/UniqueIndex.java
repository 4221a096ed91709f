package org.testgraph.internal.sql.catalog;

import java.util.List;

/**
 * A unique index or primary key.
 *
 * @param parts its columns, or expressions over them
 * @param partial whether it holds for just some of the rows
 */
public record UniqueIndex(String name, List<String> parts, boolean partial) {}
