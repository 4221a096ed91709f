package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.container.library.Reader;

/**
 * Two units: the application produces the default EntityManager for one, and only names the other.
 */
@ExtendWith({ArquillianExtension.class, RanInServer.class})
public class TwoUnitsIT {
  @Inject @TestGraph Fixture produced;

  @Inject
  @TestGraph(unitName = "north")
  Fixture north;

  @Inject
  @TestGraph(unitName = "south")
  Fixture south;

  @Inject SouthDesk desk;

  @Dependent
  public static class Resources {
    @Produces
    @PersistenceContext(unitName = "north")
    EntityManager em;
  }

  @Deployment
  public static WebArchive deployment() {
    return Archives.war("two", "north", "south")
        .addClasses(TwoUnitsIT.class, RanInServer.class, Sql.class, SouthDesk.class);
  }

  @AfterEach
  void cleanUp() {
    Stream.of(produced, north, south).forEach(Fixture::close);
  }

  @Test
  void eachPersisterWritesToItsOwnUnit() {
    produced.persist(new Reader("p"));
    north.persist(new Reader("n"));
    Reader southern = south.persist(new Reader("s"));
    assertThat(Sql.rows("north", "SELECT code FROM Reader ORDER BY 1")).containsExactly("n", "p");
    assertThat(Sql.rows("south", "SELECT code FROM Reader")).containsExactly("s");
    assertThat(desk.sharesTheContext(southern)).isTrue();
  }
}
