package org.testgraph.eclipselink.random;

import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorCustomizer;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.history.HistoryPolicy;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.testgraph.testing.Attributes;

/**
 * What the generated entities have in common, and the features that no annotation of EclipseLink's
 * gives them.
 */
public final class Customs implements DescriptorCustomizer {
  /** The callbacks that have run. */
  public static final List<String> HEARD = new ArrayList<>();

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Features {
    String[] value();
  }

  public static final class PairId implements Serializable {
    private static final long serialVersionUID = 1L;
    long id;
    String part;

    @Override
    public boolean equals(Object other) {
      return other instanceof PairId pair && id == pair.id && Objects.equals(part, pair.part);
    }

    @Override
    public int hashCode() {
      return Objects.hash(id, part);
    }
  }

  @Override
  public void customize(ClassDescriptor descriptor) {
    Features features = descriptor.getJavaClass().getAnnotation(Features.class);
    String table = descriptor.getAlias();
    for (String feature : features == null ? List.<String>of() : List.of(features.value())) {
      switch (RandomModel.Feature.valueOf(feature)) {
        case JOIN_EXPRESSION ->
            descriptor
                .getQueryManager()
                .setAdditionalJoinExpression(new ExpressionBuilder().get("owner").equal("us"));
        case SOFT_SQL ->
            descriptor
                .getQueryManager()
                .setDeleteSQLString("UPDATE " + table + " SET gone = 1 WHERE id = #ID");
        case DELETE_SQL ->
            descriptor
                .getQueryManager()
                .setDeleteSQLString("DELETE FROM " + table + " WHERE id = #ID");
        case SOFT_REDIRECTOR ->
            descriptor.setDefaultDeleteObjectQueryRedirector(
                (query, row, session) -> {
                  Object entity = ((DeleteObjectQuery) query).getObject();
                  session.executeNonSelectingSQL(
                      "UPDATE %s SET gone = 1 WHERE name = '%s'"
                          .formatted(table, Attributes.get(entity, "name")));
                  return entity;
                });
        case HISTORY -> {
          HistoryPolicy history = new HistoryPolicy();
          history.addHistoryTableName(table + "_H");
          history.addStartFieldName("t0");
          history.addEndFieldName("t1");
          descriptor.setHistoryPolicy(history);
        }
        default -> {}
      }
    }
  }
}
