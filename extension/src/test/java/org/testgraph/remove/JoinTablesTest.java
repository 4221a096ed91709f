package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

class JoinTablesTest {
  @RegisterExtension static final Unit unit = new Unit(JoinTablesTest.class);

  @Entity(name = "Person")
  static class Person {
    @Id @GeneratedValue Long id;

    @ManyToMany
    @JoinTable(name = "Follows")
    Set<Person> follows = new HashSet<>();

    @ManyToMany(mappedBy = "follows")
    Set<Person> followers = new HashSet<>();

    @ManyToMany(cascade = CascadeType.PERSIST)
    List<Club> clubs = new ArrayList<>();

    @ManyToOne
    @JoinTable(name = "Residence")
    Club home;
  }

  @Entity(name = "Club")
  static class Club {
    @Id @GeneratedValue Long id;

    @ManyToMany(mappedBy = "clubs")
    List<Person> members = new ArrayList<>();

    @OneToMany(mappedBy = "home")
    List<Person> residents = new ArrayList<>();
  }

  private final List<Person> people = List.of(new Person(), new Person(), new Person());
  private final Club club = new Club();

  private void given(boolean managed) {
    people.forEach(
        person -> people.stream().filter(other -> other != person).forEach(person.follows::add));
    club.members.addAll(people);
    club.residents.addAll(people);
    if (managed) {
      unit.persister().persist(club);
    } else {
      unit.given(club);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theInverseEndGoes(boolean managed) {
    given(managed);
    assertThat(unit.count("Residence")).isEqualTo(3);
    assertThat(unit.persister().remove(club).count(UNLINK, Person.class)).isEqualTo(3);
    assertThat(unit.count("Person_Club")).isEqualTo(0);
    assertThat(unit.count("Residence")).isEqualTo(0);
    assertThat(unit.count("Person")).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theOwningEndGoes(boolean managed) {
    given(managed);
    unit.persister().remove(people.get(0));
    assertThat(unit.count("Person_Club")).isEqualTo(2);
    assertThat(unit.count("Follows")).isEqualTo(2);
    assertThat(unit.count("Club")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0,1,true", "1,0,true", "0,1,false", "1,0,false"})
  void bothEndsOfASelfReferringTableGoInAnyOrder(int first, int second, boolean managed) {
    given(managed);
    unit.inTransaction(
        () -> {
          unit.persister().remove(people.get(first));
          unit.persister().remove(people.get(second));
        });
    assertThat(unit.count("Follows")).isEqualTo(0);
    assertThat(unit.count("Person")).isEqualTo(1);
  }
}
