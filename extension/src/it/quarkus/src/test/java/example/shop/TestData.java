package example.shop;

import jakarta.enterprise.inject.Produces;
import java.util.function.UnaryOperator;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

class TestData {
  @Produces
  @TestGraph
  UnaryOperator<EntityPersister> recipes() {
    return persister -> persister.withRecipe(Agent.class, TestData::agent);
  }

  static Agent agent(int number) {
    Agent agent = new Agent();
    agent.name = "Agent " + number;
    return agent;
  }
}
