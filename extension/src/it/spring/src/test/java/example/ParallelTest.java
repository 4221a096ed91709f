package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.TestContextManager;
import org.testgraph.Fixture;

@SpringBootTest
class ParallelTest {
  @Autowired Fixture fixture;
  @Autowired DataSource database;

  /** Runs a second test in the middle of this one, through the listeners that JUnit would call. */
  @Test
  void theEndOfAnotherTestLeavesThisOnesRows() throws Exception {
    fixture.persist(Units.author("Austen"));
    FutureTask<List<String>> other =
        new FutureTask<>(
            () -> {
              TestContextManager listeners = new TestContextManager(ParallelTest.class);
              Method method = ParallelTest.class.getDeclaredMethod("saveByron");
              ParallelTest test = new ParallelTest();
              listeners.prepareTestInstance(test);
              listeners.beforeTestMethod(test, method);
              List<String> seen = test.saveByron();
              listeners.afterTestMethod(test, method, null);
              return seen;
            });

    new Thread(other).start();

    assertThat(other.get()).containsExactly("Austen", "Byron");
    assertThat(Units.authorsIn(database)).containsExactly("Austen");
  }

  List<String> saveByron() {
    fixture.persist(Units.author("Byron"));
    return Units.authorsIn(database);
  }
}
