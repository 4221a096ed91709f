package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.RepeatedTest;
import org.testgraph.EntityPersister;
import org.testgraph.junit.RestoreDatabase;

@QuarkusTest
@RestoreDatabase(unitName = "archive")
class RestoreArchiveTest {
  @RepeatedTest(2)
  void theNamedUnitIsRestored(EntityPersister persister) {
    persister.create(Invoice.class);

    assertEquals(2, Rows.all("archive"));
    assertEquals(0, Rows.all("shop"));
  }
}
