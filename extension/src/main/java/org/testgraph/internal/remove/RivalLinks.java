package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.Store;

/**
 * Sorts out the links in a column that names rows of several entities; see {@link
 * EntityType#rivalsOf}. Where a rival's table has the same id, the referrer may mean that row, and
 * must not be changed.
 */
record RivalLinks(Store store, RemoveRequest request, Verdicts verdicts) {
  private static final String DOUBT =
      "%s shares its column with a link to another entity that has a row with the same id, so"
          + " TestGraph cannot tell which row these mean. Remove those that mean this one yourself,"
          + " and then use em.remove.";

  /** Returns the links that are sure to mean their targets, and decides the others. */
  List<LinkEnds> certain(Association association, List<LinkEnds> links) {
    Set<Row> doubtful = new HashSet<>();
    if (association.is(Flag.READ_ONLY)) {
      Row.byType(links.stream().map(LinkEnds::owner).filter(Row::isStored).toList())
          .forEach((type, owners) -> findDoubtful(association, type, owners, doubtful));
    }
    if (doubtful.isEmpty()) {
      return links;
    }
    List<LinkEnds> certain = new ArrayList<>();
    for (LinkEnds link : links) {
      if (!doubtful.contains(link.owner())) {
        certain.add(link);
      } else if (request.scope() != Scope.FIXTURE) {
        verdicts.block(link.owner(), association, link, DOUBT);
      } else if (request.spared().spares(link.owner(), link.target())) {
        verdicts.leaveAlone(association, link); // an older row meant the rival before
      } else {
        certain.add(link);
      }
    }
    return certain;
  }

  private void findDoubtful(
      Association association, EntityType type, List<Row> owners, Set<Row> doubtful) {
    for (Association rival : type.rivalsOf(association)) {
      // A constraint makes the key name that row, whatever else it names.
      if (store.schema().constraint(association) == null
          && !targetTable(association).is(targetTable(rival))) {
        LinkReader.Found found = store.reader().linksFrom(rival, owners);
        List<Row> named = found.visible().stream().map(LinkEnds::target).toList();
        Set<Row> there = new HashSet<>(store.reader().existing(named));
        Stream.concat(
                found.visible().stream().filter(link -> there.contains(link.target())),
                found.hidden().stream())
            .filter(link -> !verdicts.deleted.containsKey(link.target()))
            .forEach(link -> doubtful.add(link.owner()));
      }
    }
  }

  private Table targetTable(Association association) {
    return store.model().type(association.target()).tables().id().table();
  }
}
