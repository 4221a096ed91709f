package org.testgraph.internal.cdi.factory;

import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.HashMap;
import java.util.Map;
import org.testgraph.GraphException;
import org.testgraph.internal.cdi.module.ClassLoaders;
import org.testgraph.internal.cdi.module.DeclaredUnit;
import org.testgraph.internal.cdi.module.Descriptors;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.cdi.server.Server;
import org.testgraph.internal.transaction.WildFly;

/**
 * The units that neither a container nor the application opens, which the extension therefore opens
 * and closes itself. GlassFish 7 and Payara deploy only the units that an application refers to.
 */
public final class OwnUnits {
  private final Descriptors descriptors;
  private final Server server;
  private final DataSources dataSources = new DataSources();
  private final Map<DeclaredUnit, EntityManagerFactory> factories = new HashMap<>();

  public OwnUnits(Descriptors descriptors, Server server) {
    this.descriptors = descriptors;
    this.server = server;
  }

  /**
   * Looks up the data sources now, on the server's thread, in case the first call comes on another
   * thread.
   */
  public void prepare(Viewpoint from, DeclaredUnit unit) {
    dataSources.of(unit, from);
  }

  public synchronized EntityManagerFactory open(Viewpoint from, DeclaredUnit unit) {
    requireOpenable(unit);
    return factories.computeIfAbsent(
        unit,
        key -> {
          Map<String, Object> properties = server.isPresent() ? inServer(from, unit) : Map.of();
          return ClassLoaders.with(
              descriptors.showing(unit, from.loader()),
              () -> Persistence.createEntityManagerFactory(unit.name(), properties));
        });
  }

  private void requireOpenable(DeclaredUnit unit) {
    if (WildFly.isPresent()
        && Boolean.parseBoolean(unit.properties().getOrDefault("jboss.as.jpa.managed", "true"))) {
      // A second factory would generate the schema again, and so might drop the tables.
      throw new GraphException(
          "WildFly has not started the persistence unit '%s' yet, or has stopped it. Make the call while the application runs."
              .formatted(unit.name()));
    }
    if (server.isPresent() && !server.isGlassFish() && !unit.resourceLocal()) {
      throw new GraphException(
          "the server gives TestGraph no EntityManager for the persistence unit '%s', and only on GlassFish and Payara can TestGraph open a JTA unit itself. Add a @PersistenceContext(unitName = \"%1$s\") field to a CDI bean of the calling module, or add an EntityManager producer. If there is such a field, the server has failed to start the unit, and its log says why."
              .formatted(unit.name()));
    }
  }

  private Map<String, Object> inServer(Viewpoint from, DeclaredUnit unit) {
    Map<String, Object> properties = new HashMap<>(dataSources.of(unit, from));
    if (!unit.resourceLocal()) {
      properties.put("jakarta.persistence.transactionType", "JTA");
      properties.put("eclipselink.target-server", "Glassfish");
      properties.put("eclipselink.weaving", "false");
    }
    if (unit.isOpenAlready()) {
      // The server has opened the unit where this module cannot reach it. The unit's tables must
      // not be dropped again.
      properties.put("jakarta.persistence.schema-generation.database.action", "none");
      properties.put("eclipselink.ddl-generation", "none");
    }
    return properties;
  }

  public synchronized void close() {
    factories.values().stream()
        .filter(EntityManagerFactory::isOpen)
        .forEach(EntityManagerFactory::close);
    factories.clear();
  }
}
