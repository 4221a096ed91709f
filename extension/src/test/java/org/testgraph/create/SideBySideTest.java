package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/** Tests that make rows in one database at the same time. */
@EnabledIfSystemProperty(named = "test.database", matches = "h2|postgres|mysql")
class SideBySideTest {
  @RegisterExtension static final Unit unit = new Unit(SideBySideTest.class);

  private static final int FIXTURES = Integer.getInteger("test.fixtures", 25);

  @Entity(name = "Owner")
  static class Owner {
    @Id Long id;

    @Column(nullable = false, unique = true)
    String login;

    @Column(nullable = false, unique = true)
    String badge = "none";
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;

    @ManyToOne(optional = false)
    Owner owner;
  }

  private static EntityManagerFactory factoryOn(String url) {
    return Factories.open(
        SideBySideTest.class,
        Factories.withWeaving(
            Map.of(
                "jakarta.persistence.jdbc.url",
                url,
                "jakarta.persistence.jdbc.user",
                url.replaceAll(".*user=(\\w+).*|.*", "$1"),
                "jakarta.persistence.jdbc.password",
                url.replaceAll(".*password=(\\w+).*|.*", "$1"),
                "jakarta.persistence.validation.mode",
                "NONE")));
  }

  private static void seed(Unit unit, int first, int last, int step) {
    unit.sql(
        IntStream.iterate(first, n -> n <= last, n -> n + step)
            .mapToObj(n -> "(%d, 'login-%1$d', 'seed-%1$d')".formatted(n))
            .collect(Collectors.joining(", ", "INSERT INTO Owner (id, login, badge) VALUES ", "")));
  }

  /** Each fixture's transaction stays open for a moment, in which no other can see its values. */
  private static void runFixtures(EntityManagerFactory factory, int count) {
    for (int i = 0; i < count; i++) {
      try (EntityManager em = factory.createEntityManager();
          Fixture fixture = EntityPersister.of(em).fixture()) {
        em.getTransaction().begin();
        Pet pet = fixture.create(Pet.class);
        em.getTransaction().commit();
        assertThat(fixture.reload(pet).owner.login).isEqualTo(pet.owner.login);
      }
    }
  }

  @Test
  @Timeout(60)
  void twoOpenTransactionsOfTwoFactoriesNeverWaitForEachOther() {
    seed(unit, 1, 1, 1);
    try (EntityManagerFactory one = factoryOn(unit.database().url());
        EntityManagerFactory two = factoryOn(unit.database().url());
        EntityManager first = one.createEntityManager();
        EntityManager second = two.createEntityManager()) {
      for (EntityManager em : List.of(first, second)) {
        em.getTransaction().begin();
        EntityPersister.of(em).createAll(Pet.class, 5);
        EntityPersister.of(em)
            .withValue(Owner.class, "login", n -> "mine-" + n)
            .create(Owner.class);
      }
      List.of(first, second).forEach(em -> em.getTransaction().commit());
    }
    assertThat(unit.count("Owner")).isEqualTo(13);
  }

  @Test
  void theValuesOfATransactionAreFreeAgainAfterIt() {
    for (int i = 0; i < 2; i++) {
      try (EntityManager em = unit.factory().createEntityManager()) {
        em.getTransaction().begin();
        assertThat(EntityPersister.of(em).create(Owner.class).badge).isEqualTo("none");
        em.getTransaction().rollback();
      }
    }
  }

  @Test
  void aRowThatIsCommittedUnderAMadeUpIdIsNotTakenForTheAncestor() {
    int survived = 0;
    for (int statement : IntStream.range(0, 7).toArray()) {
      try (Unit fresh = new Unit(SideBySideTest.class)) {
        fresh.database().giveUpOnLocks();
        Runnable other =
            () ->
                fresh
                    .database()
                    .changes("INSERT INTO Owner (id, login, badge) VALUES (1, 'theirs', 'theirs')");
        Throwable failure =
            catchThrowable(
                () ->
                    fresh
                        .jdbc()
                        .interrupt(statement, other, () -> fresh.persister().create(Pet.class)));

        assertThat(fresh.rows("SELECT login FROM Pet p JOIN Owner o ON o.id = p.owner_id"))
            .doesNotContain("theirs");
        survived += failure == null && fresh.count("Owner") == 2 ? 1 : 0;
      }
    }
    assertThat(survived).as("races that create has outlived").isGreaterThan(1);
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void eightThreadsLeaveNoRow() throws Exception {
    seed(unit, 1, 50, 1);
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<Object> done :
          threads.invokeAll(
              Collections.nCopies(
                  8, Executors.callable(() -> runFixtures(unit.factory(), FIXTURES))))) {
        done.get();
      }
    } finally {
      threads.shutdown();
    }

    assertThat(List.of(unit.count("Owner"), unit.count("Pet"))).containsExactly(50, 0);
  }

  @Test
  @Timeout(90)
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres|mysql")
  void anotherJvmGetsOtherValuesThanThoseOfAnOpenTransaction() throws Exception {
    seed(unit, 1, 50, 1);
    try (EntityManagerFactory factory = factoryOn(unit.database().url());
        EntityManager open = factory.createEntityManager()) {
      open.getTransaction().begin();
      EntityPersister.of(open).createAll(Pet.class, 3);
      List<String> command =
          new ArrayList<>(
              List.of(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path")));
      System.getProperties().stringPropertyNames().stream()
          .filter(name -> name.startsWith("test."))
          .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
      command.addAll(List.of(OtherJvm.class.getName(), unit.database().url()));
      Process other = new ProcessBuilder(command).redirectErrorStream(true).start();
      try {
        runFixtures(factory, FIXTURES);
        assertThat(other.waitFor(60, TimeUnit.SECONDS)).as("it does not wait").isTrue();
        assertThat(other.exitValue())
            .as(new String(other.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
            .isZero();
      } finally {
        other.destroyForcibly();
        open.getTransaction().rollback();
      }
    }
    assertThat(List.of(unit.count("Owner"), unit.count("Pet"))).containsExactly(50, 0);
  }

  static final class OtherJvm {
    private OtherJvm() {}

    public static void main(String[] url) {
      try (EntityManagerFactory factory = factoryOn(url[0])) {
        runFixtures(factory, FIXTURES);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void takenValuesCostFewStatements(int step) {
    try (Unit fresh = new Unit(SideBySideTest.class)) {
      seed(fresh, 1, 3000, step);
      assertThat(fresh.jdbc().record(() -> fresh.persister().createAll(Owner.class, 300)))
          .filteredOn(sql -> sql.startsWith("SELECT"))
          .hasSizeLessThan(80);
    }
  }
}
