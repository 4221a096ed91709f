package org.testgraph.internal.model;

/**
 * A column that a key of several columns has in common with the row that a link leads to, such as a
 * tenant's.
 */
public record Tie(Association link, Column own, Column theirs) {}
