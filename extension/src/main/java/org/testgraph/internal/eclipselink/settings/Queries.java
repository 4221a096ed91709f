package org.testgraph.internal.eclipselink.settings;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.testgraph.internal.eclipselink.attribute.ListGetters;

/** Tells the queries that EclipseLink generates from those that the application has put in. */
final class Queries {
  private static final Pattern COMMENTS_AND_TEXTS =
      Pattern.compile("(?s)/\\*.*?\\*/|--[^\\n]*|'[^']*'");

  private Queries() {}

  static boolean isCustom(DatabaseQuery query) {
    return isRedirected(query) || !query.getQueryMechanism().isExpressionQueryMechanism();
  }

  /** Whether other code than EclipseLink's decides what the query does, or where it runs. */
  static boolean isRedirected(DatabaseQuery query) {
    return query.getRedirector() != null
        || query.getPartitioningPolicy() != null
        || !query.getClass().getName().startsWith(Decisions.ECLIPSELINK);
  }

  /** A custom delete is soft unless its SQL shows that it deletes from the entity's table. */
  static Set<Effect> effectsOfDelete(ClassDescriptor descriptor, DatabaseQuery query) {
    if (!isCustom(query)) {
      return Set.of();
    }
    if (isRedirected(query)) {
      return Set.of(Effect.REDIRECTED_DELETE);
    }
    String table = ListGetters.tables(descriptor).get(0).getName();
    Pattern deletes =
        Pattern.compile(
            "(?i)\\bdelete\\s+(from\\s+)?(\\S+\\.)?[\"`\\[]?"
                + Pattern.quote(table)
                + "(?![\\w$])");
    List<?> statements = query.isCallQuery() ? query.getSQLStrings() : null;
    boolean real =
        statements != null
            && statements.stream()
                .map(sql -> COMMENTS_AND_TEXTS.matcher(sql.toString()).replaceAll(" "))
                .anyMatch(sql -> deletes.matcher(sql).find());
    return Set.of(real ? Effect.LAST_UPDATE : Effect.SOFT_DELETE);
  }
}
