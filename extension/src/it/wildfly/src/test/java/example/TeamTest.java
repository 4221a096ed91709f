package example;

import static org.junit.jupiter.api.Assertions.assertNull;

import jakarta.inject.Inject;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

@ExtendWith(ArquillianExtension.class)
class TeamTest {
  @Inject @TestGraph Fixture fixture;

  @Deployment
  static WebArchive deployment() {
    return ShrinkWrap.create(WebArchive.class)
        .addClasses(Player.class, Team.class)
        .addAsResource("META-INF/persistence.xml");
  }

  @Test
  void aPlayerOutlivesTheTeam() {
    Player player = fixture.create(Player.class, p -> p.team = new Team());

    fixture.remove(player.team);

    assertNull(fixture.reload(player).team);
  }
}
