package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.persistence.annotations.ReadOnly;
import org.eclipse.persistence.sessions.coordination.MergeChangeSetCommand;
import org.eclipse.persistence.sessions.coordination.RemoteCommandManager;
import org.eclipse.persistence.sessions.server.ServerSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

class SharedCacheTest {
  @RegisterExtension static final Unit unit = new Unit(SharedCacheTest.class);

  @Entity(name = "Team")
  static class Team {
    @Id long id;
  }

  @Entity(name = "Player")
  static class Player {
    @Id long id;
    @ManyToOne Team team;
  }

  @Entity(name = "Shirt")
  static class Shirt {
    @Id long id;
    @ManyToOne Player player;
  }

  @Entity(name = "Coin")
  @ReadOnly
  static class Coin {
    @Id String code;

    @OneToMany(mappedBy = "coin", fetch = FetchType.EAGER)
    List<Price> prices = new ArrayList<>();

    @ManyToOne Purse purse;
  }

  @Entity(name = "Price")
  static class Price {
    @Id long id;
    @ManyToOne Coin coin;
  }

  @Entity(name = "Purse")
  static class Purse {
    @Id long id;

    @OneToMany(mappedBy = "purse")
    List<Coin> coins = new ArrayList<>();
  }

  private static Team team() {
    Team team = new Team();
    team.id = 1;
    return team;
  }

  private static <T> T findElsewhere(EntityManagerFactory factory, Class<T> type, Object id) {
    try (EntityManager other = factory.createEntityManager()) {
      return other.find(type, id);
    }
  }

  @BeforeEach
  void seed() {
    unit.sql(
        "INSERT INTO Team (id) VALUES (1)",
        "INSERT INTO Player (id, team_id) VALUES (1, 1), (2, 1)",
        "INSERT INTO Shirt (id, player_id) VALUES (1, 2)",
        "INSERT INTO Coin (code) VALUES ('EUR')");
  }

  @Test
  void aTransactionDoesNotGetBackWhatAnotherReaderHasCachedAgain() {
    assumeFalse(Engine.is(Engine.DERBY), "Derby makes the other reader wait");
    unit.inTransaction(
        () -> {
          unit.persister().remove(team());
          assertThat(findElsewhere(unit.factory(), Player.class, 1L).team).isNotNull();
          assertThat(findElsewhere(unit.factory(), Shirt.class, 1L).player.team).isNotNull();

          assertThat(unit.em().find(Shirt.class, 1L).player.team).isNull();
          assertThat(unit.em().find(Player.class, 1L).team).isNull();
          assertThat(unit.em().find(Team.class, 1L)).isNull();
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReadOnlyEntityShowsANewMemberOnlyOnceThatIsCommitted(boolean commit) {
    Price price = new Price();
    price.id = 1;
    unit.em().getTransaction().begin();
    price.coin = unit.em().find(Coin.class, "EUR");

    unit.persister().persist(price);
    assertThat(unit.em().find(Coin.class, "EUR").prices).isEmpty();
    if (commit) {
      unit.em().getTransaction().commit();
    } else {
      unit.em().getTransaction().rollback();
    }

    assertThat(findElsewhere(unit.factory(), Coin.class, "EUR").prices).hasSize(commit ? 1 : 0);
  }

  @Test
  void itsOwnSideOfALinkIsNeverSet() {
    Purse purse = new Purse();
    purse.id = 1;
    purse.coins.add(unit.em().find(Coin.class, "EUR"));

    assertThat(unit.refused(() -> unit.persister().persist(purse)))
        .hasMessageContaining("Coin is mapped as read-only");

    assertThat(purse.coins.get(0).purse).isNull();
  }

  @Test
  void aFactoryThatWasMadeFromThePropertiesOfAnotherUsesItsOwnCache() {
    unit.persister();
    Map<String, Object> copied = new HashMap<>(unit.factory().getProperties());
    copied
        .keySet()
        .removeIf(key -> key.contains("schema-generation") || key.contains("session-name"));
    try (EntityManagerFactory second = Factories.open(SharedCacheTest.class, copied);
        EntityManager em = second.createEntityManager()) {
      assertThat(findElsewhere(second, Team.class, 1L)).isNotNull();

      EntityPersister.of(em).remove(team());

      assertThat(findElsewhere(second, Team.class, 1L)).isNull();
    }
  }

  @Test
  void otherNodesGetEveryRowInOneMessage() {
    ServerSession session = unit.factory().unwrap(ServerSession.class);
    List<List<String>> messages = new ArrayList<>();
    session.setCommandManager(
        new RemoteCommandManager(session) {
          @Override
          public void propagateCommand(Object command) {
            messages.add(
                ((MergeChangeSetCommand) command)
                    .getChangeSet(session).getAllChangeSets().keySet().stream()
                        .map(
                            change -> change.getClassType(session).getSimpleName() + change.getId())
                        .sorted()
                        .toList());
          }
        });
    try {
      unit.persister().remove(team());
    } finally {
      session.setCommandManager(null);
    }

    assertThat(messages).containsExactly(List.of("Player1", "Player2", "Team1"));
  }
}
