package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Unit;

/** What a fixture's create has made, its close can take out. */
class CleanUpTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CleanUpTest.class)
          .migrated(
              "CREATE TABLE Realm (id BIGINT PRIMARY KEY, seal_id BIGINT)",
              "CREATE TABLE Seal (id BIGINT PRIMARY KEY, realm_id BIGINT NOT NULL REFERENCES Realm"
                  + " (id))",
              "CREATE TABLE Decree (id BIGINT PRIMARY KEY, seal_id BIGINT NOT NULL REFERENCES Seal"
                  + " (id))",
              "CREATE TABLE Duty (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Realm_Duty (realm_id BIGINT NOT NULL REFERENCES Realm (id), duty_id"
                  + " BIGINT NOT NULL REFERENCES Duty (id), PRIMARY KEY (realm_id, duty_id))");

  @MappedSuperclass
  abstract static class Base {
    @Id Long id;
  }

  @Entity(name = "Realm")
  static class Realm extends Base {
    @OneToMany(mappedBy = "realm")
    List<Seal> seals = new ArrayList<>();

    @ManyToMany
    @JoinTable(
        name = "Realm_Duty",
        joinColumns = @JoinColumn(name = "realm_id"),
        inverseJoinColumns = @JoinColumn(name = "duty_id"))
    List<Duty> duties = new ArrayList<>();
  }

  @Entity(name = "Seal")
  static class Seal extends Base {
    @ManyToOne(optional = false)
    Realm realm;

    @OneToMany(mappedBy = "seal")
    List<Decree> decrees = new ArrayList<>();
  }

  @Entity(name = "Decree")
  static class Decree extends Base {
    @ManyToOne(optional = false)
    Seal seal;
  }

  @Entity(name = "Duty")
  static class Duty extends Base {}

  /** The join table of {@code Realm.duties}, as an entity. */
  @Entity(name = "Assignment")
  @Table(name = "Realm_Duty")
  @IdClass(AssignmentId.class)
  static class Assignment {
    @Id
    @ManyToOne
    @JoinColumn(name = "realm_id")
    Realm realm;

    @Id
    @ManyToOne
    @JoinColumn(name = "duty_id")
    Duty duty;
  }

  public static class AssignmentId implements Serializable {
    private static final long serialVersionUID = 1L;
    Long realm;
    Long duty;

    @Override
    public boolean equals(Object other) {
      return other instanceof AssignmentId id && realm.equals(id.realm) && duty.equals(id.duty);
    }

    @Override
    public int hashCode() {
      return Objects.hash(realm, duty);
    }
  }

  @Test
  void aRowThatAnOlderOneWouldComeToRequireIsRefusedUnlessThatGoesToo() {
    Decree older = unit.persister().create(Decree.class);
    Consumer<Seal> adopt = seal -> older.seal = seal;
    Seal former = older.seal;
    try (Fixture fixture = unit.persister().fixture()) {
      assertThatThrownBy(
              () -> fixture.create(Seal.class, adopt.andThen(seal -> seal.decrees.add(older))))
          .isInstanceOf(GraphException.class)
          .hasMessageContainingAll("close() could not delete it", "older Decree", "Decree.seal");
      older.seal = former;

      Decree own = fixture.create(Decree.class);
      fixture.create(
          Seal.class,
          seal -> {
            own.seal = seal;
            seal.decrees.add(own);
          });
    }
    assertThat(unit.count("Seal")).isEqualTo(1);
  }

  @Test
  void aRowThatAnOlderOneWouldRestrictIsRefused() {
    Realm older = unit.persister().create(Realm.class);
    Fixture fixture =
        unit.persister().fixture().onRemove(Realm.class, "seals", RemoveAction.RESTRICT);

    assertThat(unit.refused(() -> fixture.reusing(older).create(Seal.class)))
        .hasMessageContainingAll("Realm.seals", "RESTRICT", "plain persister");

    fixture.create(Seal.class);
    fixture.close();
    assertThat(unit.count("Realm")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRowThatIsAJoinRowTooGoesOnce(boolean managed) {
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(Assignment.class);
      fixture.create(Realm.class, realm -> realm.duties.add(new Duty()));
      if (!managed) {
        unit.em().clear();
      }
    }
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }
}
