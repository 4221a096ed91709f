package org.testgraph.container.apps;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;
import java.util.Map;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.container.Sql;

/** Keeps a fixture for each way to an EntityManager until the application is undeployed. */
@ApplicationScoped
public class Keeper {
  @Inject
  @TestGraph(unitName = "bare")
  Fixture bare;

  @Inject
  @TestGraph(unitName = "local")
  Fixture local;

  @Inject
  @TestGraph(unitName = "referred")
  Fixture referred;

  @Inject
  @TestGraph(unitName = "produced")
  Fixture produced;

  @Inject
  @TestGraph(unitName = "defined")
  Fixture defined;

  @Inject
  @TestGraph(unitName = "addressed")
  Fixture addressed;

  @PersistenceContext(unitName = "referred")
  EntityManager em;

  @PersistenceUnit(unitName = "produced")
  EntityManagerFactory factory;

  @Produces
  @RequestScoped
  @TestGraph(unitName = "produced")
  EntityManager open() {
    return factory.createEntityManager();
  }

  void close(@Disposes @TestGraph(unitName = "produced") EntityManager opened) {
    opened.close();
  }

  public Note save(String unit) {
    return Map.of(
            "bare",
            bare,
            "local",
            local,
            "referred",
            referred,
            "produced",
            produced,
            "defined",
            defined,
            "addressed",
            addressed)
        .get(unit)
        .persist(new Note(unit));
  }

  public static class Servlet extends Probe {
    private static final long serialVersionUID = 1L;
    @Inject Keeper keeper;

    @Override
    protected Object run(String call, String text) {
      return call.equals("save")
          ? keeper.save(text)
          : Sql.rowsOf(text, "SELECT text FROM Note ORDER BY 1");
    }
  }
}
