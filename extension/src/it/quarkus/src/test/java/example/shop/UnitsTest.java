package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.inject.Inject;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;

/** Two units have the same entities, and so rows with the same ids. */
@QuarkusTest
class UnitsTest {
  @Inject @TestGraph Fixture shop;

  @Inject
  @TestGraph(unitName = "archive")
  Fixture archive;

  @Inject
  @TestGraph(unitName = "missing")
  EntityPersister missing;

  @AfterEach
  void cleanUp() {
    shop.close();
    archive.close();
    assertEquals(0, Rows.all("shop") + Rows.all("archive"));
  }

  @Test
  void eachFixtureKeepsToItsOwnDatabase() {
    shop.create(Invoice.class);
    archive.create(Customer.class);
    assertEquals(List.of(2, 1), List.of(Rows.all("shop"), Rows.all("archive")));

    archive.close();

    assertEquals(List.of(2, 0), List.of(Rows.all("shop"), Rows.all("archive")));
  }

  @Test
  void aLookUpCanNameItsUnitAndDestroyingItCleansUp() {
    var lookUp = CDI.current().select(Fixture.class, TestGraph.Literal.of("archive"));
    Fixture fixture = lookUp.get();
    fixture.create(Customer.class);
    assertEquals(1, Rows.all("archive"));

    lookUp.destroy(fixture);

    assertEquals(0, Rows.all("archive"));
  }

  @Test
  void anUnknownUnitIsRefusedWithTheKnownOnes() {
    String message =
        assertThrows(GraphException.class, () -> missing.create(Customer.class)).getMessage();

    assertTrue(
        message.contains("no persistence unit \"missing\"") && message.contains("archive"),
        message);
  }
}
