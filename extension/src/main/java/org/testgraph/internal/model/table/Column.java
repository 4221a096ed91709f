package org.testgraph.internal.model.table;

/** A column of a table, with its name as the mapping spells it and as a statement has it. */
public record Column(Table table, String name, String sql) {}
