package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;

/** The reads by which a removal finds its rows. */
public interface LinkReader {
  /** The links that a query found, by whether the mapping hides the row at their far end. */
  record Found(List<LinkEnds> visible, List<LinkEnds> hidden) {}

  /** The rows of exactly this type. */
  List<Row> all(EntityType type);

  /** The stored links of an owning association that lead to one of the targets. */
  Found linksTo(Association association, Collection<Row> targets);

  /** The stored links of an association, owning or inverse, that start at one of the owners. */
  Found linksFrom(Association association, Collection<Row> owners);
}
