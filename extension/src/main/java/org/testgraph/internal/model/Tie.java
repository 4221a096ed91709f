package org.testgraph.internal.model;

import org.testgraph.internal.model.table.Column;

/**
 * A column that a key of several columns has in common with the row that a link leads to, such as a
 * tenant's.
 */
public record Tie(Association link, Column own, Column theirs) {}
