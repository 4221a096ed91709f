package org.testgraph.random;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PreRemove;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.testgraph.internal.hibernate.write.UnitEvents;
import org.testgraph.internal.remove.PreRemovePlanner;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.testing.HibernateClasses;
import org.testgraph.testing.Unit;

/**
 * Random models on Hibernate. A filter stands for the join expression, and SoftDelete for the
 * redirector.
 */
public final class HibernateFlavour implements Flavour {
  /**
   * A callback cannot be added later, so this one passes on to the hook only while it is asked to.
   */
  public static final class SwitchedHook {
    private static boolean on;

    @PreRemove
    void beforeRemove(Object entity) {
      if (on) {
        UnitEvents.beforeRemove(entity, PreRemovePlanner::new);
      }
    }
  }

  public static final class Us implements CurrentTenantIdentifierResolver<String> {
    @Override
    public String resolveCurrentTenantIdentifier() {
      return "us";
    }

    @Override
    public boolean validateExistingCurrentSessions() {
      return false;
    }
  }

  @Override
  public String imports() {
    return Stream.of(
            "DynamicUpdate",
            "Filter",
            "FilterDef",
            "OptimisticLocking",
            "OptimisticLockType",
            "SoftDelete",
            "SQLDelete",
            "SQLRestriction",
            "TenantId")
        .map("import org.hibernate.annotations.%s;"::formatted)
        .collect(Collectors.joining());
  }

  @Override
  public String annotations(RandomModel model) {
    return hasHook(model)
        ? "@EntityListeners(" + SwitchedHook.class.getCanonicalName() + ".class)"
        : "";
  }

  @Override
  public String annotation(EntitySpec type, Feature feature) {
    String row =
        " WHERE "
            + String.join(" = ? AND ", type.keyColumns(""))
            + (type.has(Feature.VERSION, Feature.TIMESTAMP) ? " = ? AND version = ?" : " = ?");
    return switch (feature) {
      case LOCKED_COLUMNS -> "@DynamicUpdate @OptimisticLocking(type = OptimisticLockType.ALL)";
      case CRITERIA -> "@SQLRestriction(\"tenancy = 'us' AND gone = 0\")";
      case JOIN_EXPRESSION ->
          "@FilterDef(name = \"%s\", defaultCondition = \"tenancy = 'us'\", autoEnabled = true, applyToLoadByKey = true) @Filter(name = \"%<s\")"
              .formatted(type.name());
      case SOFT_SQL -> "@SQLDelete(sql = \"UPDATE %s SET gone = 1%s\")".formatted(type.name(), row);
      case DELETE_SQL -> "@SQLDelete(sql = \"DELETE FROM %s%s\")".formatted(type.name(), row);
      case SOFT_REDIRECTOR ->
          "@SoftDelete(columnName = \"gone\", converter ="
              + " org.hibernate.type.NumericBooleanConverter.class)";
      default -> "";
    };
  }

  @Override
  public String flags(EntitySpec type) {
    return (type.has(Feature.SOFT_REDIRECTOR) ? "" : "int gone; ")
        + (type.has(Feature.TENANT) ? "@TenantId String tenancy;" : "String tenancy = \"us\";");
  }

  @Override
  public void prepare(Class<?> model, Path folder) throws Exception {
    HibernateClasses.prepare(folder, model.getClassLoader());
  }

  @Override
  public Unit configure(Unit unit) {
    return unit.with("hibernate.tenant_identifier_resolver", Us.class.getName());
  }

  private static EventListenerRegistry listeners(Unit unit) {
    return unit.factory()
        .unwrap(SessionFactoryImplementor.class)
        .getEventEngine()
        .getListenerRegistry();
  }

  @Override
  public void reset(Unit unit) {
    Stream.of(EventType.PRE_DELETE, EventType.PRE_UPDATE, EventType.PRE_COLLECTION_REMOVE)
        .forEach(event -> listeners(unit).getEventListenerGroup(event).clearListeners());
  }

  @Override
  public void listen(Unit unit) {
    listeners(unit).getEventListenerGroup(EventType.PRE_DELETE).appendListener(event -> false);
    listeners(unit).getEventListenerGroup(EventType.PRE_UPDATE).appendListener(event -> false);
    listeners(unit)
        .getEventListenerGroup(EventType.PRE_COLLECTION_REMOVE)
        .appendListener(event -> {});
  }

  /** A callback takes every row through Hibernate, so only every other model has it. */
  @Override
  public boolean hasHook(RandomModel model) {
    return model.seed() % 2 == 1;
  }

  @Override
  public void withHook(EntityManager em, Runnable work) {
    SwitchedHook.on = true;
    try {
      work.run();
    } finally {
      SwitchedHook.on = false;
    }
  }

  /** An entity's filter does not apply to the collections that it is in. */
  @Override
  public String onCollection(EntitySpec members) {
    return members.has(Feature.JOIN_EXPRESSION)
        ? "@Filter(name = \"%s\") ".formatted(members.name())
        : "";
  }
}
