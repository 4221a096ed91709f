package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/** No test here closes a fixture, and none finds the rows of another. */
@QuarkusTest
class CleanUpTest {
  @Inject @TestGraph Fixture fixture;

  @RepeatedTest(2)
  void aTestStartsWithNoRows() {
    assertEquals(0, Rows.all("shop"));
    fixture.withRecipe(Invoice.class, n -> new Invoice()).create(Invoice.class);
  }

  @Nested
  class Inner {
    @RepeatedTest(2)
    void soDoesOneThatUsesTheOuterFixture() {
      assertEquals(0, Rows.all("shop"));
      fixture.create(Invoice.class);
    }
  }
}
