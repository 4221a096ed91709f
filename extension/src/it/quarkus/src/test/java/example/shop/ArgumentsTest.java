package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.RepeatedTest;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/** The fixtures come as arguments, so no field has the qualifier. */
@QuarkusTest
class ArgumentsTest {
  private final Fixture fixture;
  private Fixture derived;

  ArgumentsTest(@TestGraph Fixture fixture) {
    this.fixture = fixture;
  }

  @Inject
  void derive(@TestGraph Fixture another) {
    derived = another.withRecipe(Agent.class, TestData::agent);
  }

  @RepeatedTest(2)
  void aTestStartsWithNoRows() {
    assertEquals(0, Rows.all("shop"));

    fixture.create(Invoice.class);
    derived.create(Agent.class);
  }
}
