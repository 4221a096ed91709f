package org.testgraph.random;

import jakarta.persistence.EntityManager;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorCustomizer;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.history.HistoryPolicy;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.jpa.JpaCache;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.testgraph.PreRemoveHook;
import org.testgraph.random.Customs.Features;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;
import org.testgraph.testing.Weaver;

/** Random models on EclipseLink. */
public final class EclipseLinkFlavour implements Flavour {
  /** Adds the features that no annotation of EclipseLink's gives. */
  public static final class Customizer implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      Features features = descriptor.getJavaClass().getAnnotation(Features.class);
      String table = descriptor.getAlias();
      for (String feature : features == null ? List.<String>of() : List.of(features.value())) {
        switch (Feature.valueOf(feature)) {
          case JOIN_EXPRESSION ->
              descriptor
                  .getQueryManager()
                  .setAdditionalJoinExpression(new ExpressionBuilder().get("tenancy").equal("us"));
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

  private static final class Bystander extends SessionEventAdapter {
    @Override
    public void preCalculateUnitOfWorkChangeSet(SessionEvent event) {}
  }

  @Override
  public String imports() {
    return Stream.of(
            "AdditionalCriteria",
            "Customizer",
            "Multitenant",
            "OptimisticLocking",
            "OptimisticLockingType",
            "TenantDiscriminatorColumn")
        .map("import org.eclipse.persistence.annotations.%s;"::formatted)
        .collect(Collectors.joining());
  }

  @Override
  public String annotations(RandomModel model) {
    return "@Customizer(" + Customizer.class.getCanonicalName() + ".class)";
  }

  @Override
  public String annotation(EntitySpec type, Feature feature) {
    return switch (feature) {
      case LOCKED_COLUMNS -> "@OptimisticLocking(type = OptimisticLockingType.ALL_COLUMNS)";
      case TENANT -> "@Multitenant @TenantDiscriminatorColumn(name = \"tenancy\")";
      case CRITERIA -> "@AdditionalCriteria(\"this.tenancy = 'us' AND this.gone = 0\")";
      default -> "";
    };
  }

  @Override
  public String flags(EntitySpec type) {
    return "int gone;" + (type.has(Feature.TENANT) ? "" : " String tenancy = \"us\";");
  }

  @Override
  public void prepare(Class<?> model, Path folder) throws Exception {
    if (Factories.isWoven()) {
      Weaver.weave(model, folder);
    }
  }

  @Override
  public Unit configure(Unit unit) {
    return unit.with("eclipselink.tenant-id", "us")
        .with("eclipselink.jdbc.allow-native-sql-queries", "true");
  }

  /** Evicted entries stay in the cache, and would make one run differ from the next. */
  @Override
  public void reset(Unit unit) {
    ((JpaCache) unit.factory().getCache()).clear();
  }

  @Override
  public void listen(Unit unit) {
    unit.em().unwrap(UnitOfWorkImpl.class).getEventManager().addListener(new Bystander());
  }

  @Override
  public boolean hasHook(RandomModel model) {
    return true;
  }

  @Override
  public void withHook(EntityManager em, Runnable work) {
    PreRemoveHook hook = new PreRemoveHook();
    List<DescriptorEventManager> managers =
        em.unwrap(UnitOfWorkImpl.class).getDescriptors().values().stream()
            .map(ClassDescriptor::getEventManager)
            .toList();
    managers.forEach(manager -> manager.addListener(hook));
    try {
      work.run();
    } finally {
      managers.forEach(manager -> manager.removeListener(hook));
    }
  }
}
