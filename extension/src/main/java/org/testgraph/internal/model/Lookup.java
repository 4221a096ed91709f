package org.testgraph.internal.model;

import java.util.List;
import org.testgraph.internal.model.table.KeyConstraint;

/**
 * A required foreign key to rows that TestGraph cannot make: for example the rows of a table that
 * no entity maps, or rows that an enum's constants name.
 *
 * @param attributes the basic attribute for each column of the key
 */
public record Lookup(KeyConstraint constraint, List<Attribute> attributes) {}
