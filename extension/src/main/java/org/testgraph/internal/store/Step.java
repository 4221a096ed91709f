package org.testgraph.internal.store;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;

/** One write or one check in {@link Changes}. */
public sealed interface Step {

  /**
   * Locks a link that the plan relies on, before any write, and fails if it has changed.
   *
   * @param mayBeNull whether it is enough that the foreign key names no other row
   */
  record CheckLink(RowLink link, boolean mayBeNull) implements Step {}

  /** Sets a foreign key in a managed object's row, apart from the provider's write of that row. */
  record SetKey(Object owner, Association association, @Nullable Object target) implements Step {}

  /**
   * Lets the provider write what has changed in managed objects.
   *
   * @param walked objects that are known to refer to none but managed and inserted ones
   * @param deep whether following their links by recursion could overflow the stack
   * @param keys the keys to copy into them first, as far as the ids are known
   */
  record Update(Set<Object> walked, boolean deep, List<ObjectLink> keys) implements Step {}

  /** Raises a root's version with the update, if it or a member has changed, or in any case. */
  record RaiseRootVersion(Object root, List<Object> members, boolean always) implements Step {}

  /**
   * Takes out links to rows that are deleted next.
   *
   * @param unflushed those that the database may not have yet
   */
  record Unlink(Association association, List<LinkEnds> links, Kind kind, Set<LinkEnds> unflushed)
      implements Step {

    /** Which row of a link stays. A {@code Plan} shows the first three kinds. */
    public enum Kind {
      OWNER_STAYS,
      TARGET_STAYS,
      /** The referrer stays, and the database's own rule changes its key, so nothing is written. */
      BY_DATABASE,
      /**
       * Nothing is written: a trigger or the application may yet see to it, or else the database
       * refuses.
       */
      LEFT,
      /** The database has the link, and the objects no longer do. */
      STALE,
      /** The link would hold up the deletes: it closes a cycle, or is a join row or an entry. */
      BOTH_GO
    }

    /** One step for each association of the links. */
    public static List<Unlink> of(List<RowLink> links, Kind kind) {
      Map<Association, List<LinkEnds>> groups = new LinkedHashMap<>();
      links.forEach(each -> Groups.add(groups, each.association(), each.link()));
      return groups.entrySet().stream()
          .map(group -> new Unlink(group.getKey(), group.getValue(), kind, Set.of()))
          .toList();
    }

    public Stream<RowLink> rowLinks() {
      return links.stream().map(link -> new RowLink(association, link));
    }

    public Row goes(LinkEnds link) {
      return targetStays() ? link.owner() : link.target();
    }

    public Row stays(LinkEnds link) {
      return targetStays() ? link.target() : link.owner();
    }

    public boolean targetStays() {
      return kind == Kind.TARGET_STAYS
          || (isLeftToDatabase() && association.storage() == Storage.TARGET_COLUMN);
    }

    public boolean isLeftToDatabase() {
      return kind == Kind.BY_DATABASE || kind == Kind.LEFT;
    }

    public boolean isInPlan() {
      return kind != Kind.LEFT && kind != Kind.STALE && kind != Kind.BOTH_GO;
    }
  }

  /**
   * Locks rows that are deleted later, and fails if the database's cascade would take a referrer
   * that the plan has not seen.
   *
   * @param seen the referrers that the plan has seen to
   */
  record CheckReferrers(Association association, List<Row> rows, Set<Row> seen) implements Step {}

  /** Nulls the map keys that name the rows, in the rows of values that have left their maps. */
  record ClearMapKeys(Association association, List<Row> rows) implements Step {}

  /** Deletes the rows that have one of the values in a foreign key that is no association. */
  record DeleteUnmapped(Key columns, List<List<Object>> values) implements Step {}

  /** Nulls a foreign key that is no association, in the rows with these primary keys. */
  record UnlinkUnmapped(Key id, List<List<Object>> values, List<Column> columns) implements Step {}

  /** Nulls the map keys that name the rows, and then deletes the rows' join rows and elements. */
  record DeleteParts(EntityType type, List<Row> rows, List<ClearMapKeys> mapKeys) implements Step {}

  /**
   * Deletes rows without cascading. Their objects leave the persistence context.
   *
   * @param erased the rows among them that must really go, even if they are hidden or their deletes
   *     only flag them
   */
  record Delete(EntityType type, List<OldRow> rows, By by, List<Row> erased) implements Step {

    /** Who deletes the rows. */
    public enum By {
      /** The provider deletes the managed rows, and SQL the others. */
      APPLICATION,
      /** The database's cascade does, with a later step. */
      DATABASE,
      /** That cascade would come too late or miss a table, so SQL does what it would. */
      SQL
    }
  }

  /**
   * An object to insert.
   *
   * @param cause how the walk came to it; null if the application had persisted it itself
   * @param without its links that must wait for other inserts
   * @param listedBy links that its row holds for other objects, and that cannot be null at first
   * @param keys the keys to copy into it just before, when earlier rows have their ids
   */
  record NewRow(
      Object entity,
      @Nullable Cause cause,
      List<ObjectLink> without,
      List<ObjectLink> listedBy,
      List<ObjectLink> keys) {}

  /**
   * A row to delete.
   *
   * @param cause how the plan came to it; null if the provider found it removed
   * @param link the stored link that put it in the plan, and that must still hold
   */
  record OldRow(Row row, @Nullable Cause cause, @Nullable RowLink link, Way way) {
    /** How the row goes. */
    public enum Way {
      /** The application's callbacks and listeners hear of it. */
      HEARD,
      /** Only the database's cascade takes it. */
      BY_DATABASE,
      /** SQL deletes it, whatever its version, because the provider would fail to. */
      UNHEARD
    }

    /** A row that the provider found removed. */
    public OldRow(Row row) {
      this(row, null, null, Way.HEARD);
    }

    public boolean isHeard() {
      return way == Way.HEARD;
    }

    public boolean byDatabase() {
      return way == Way.BY_DATABASE;
    }
  }

  /**
   * Why a row is inserted or deleted.
   *
   * @param number counts the rows in the order in which the planner found them
   * @param parent the number of the row that led to it, or {@link #ROOT}
   */
  record Cause(int number, int parent, @Nullable Association via) {
    public static final int ROOT = -1;
  }
}
