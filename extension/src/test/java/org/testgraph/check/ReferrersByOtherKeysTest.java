package org.testgraph.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.GraphException;
import org.testgraph.testing.Unit;

/** Links that need a value beside the id: a code, or the key of a map. */
class ReferrersByOtherKeysTest {
  @RegisterExtension static final Unit unit = new Unit(ReferrersByOtherKeysTest.class);

  @Entity(name = "Country")
  static class Country implements Serializable {
    private static final long serialVersionUID = 1L;
    @Id long id;

    @Column(name = "code", unique = true, length = 10)
    String code;
  }

  @Entity(name = "City")
  static class City {
    @Id long id;

    @ManyToOne
    @JoinColumn(name = "country_code", referencedColumnName = "code")
    Country country;
  }

  @Entity(name = "Album")
  static class Album {
    @Id long id;

    @ManyToMany
    @JoinTable(
        name = "covers",
        joinColumns = @JoinColumn(name = "album_id"),
        inverseJoinColumns = @JoinColumn(name = "photo_id"))
    @MapKeyColumn(name = "side")
    Map<String, Photo> covers = new HashMap<>();

    @OneToMany
    @JoinColumn(name = "album_id")
    @MapKey(name = "title")
    Map<String, Photo> byTitle = new HashMap<>();
  }

  @Entity(name = "Photo")
  static class Photo {
    @Id long id;
    String title;
  }

  @Entity(name = "Print")
  static class Print {
    @Id long id;

    @ManyToOne(optional = false)
    Photo photo;

    @OneToOne(cascade = CascadeType.REMOVE)
    Album gift;
  }

  @Test
  void aLinkToANullCodeIsRefusedAndOneToACodeIsMade() {
    Country blank = unit.persister().create(Country.class);

    assertThatThrownBy(() -> unit.persister().createReferrers(blank))
        .isInstanceOf(GraphException.class)
        .hasMessageContainingAll("City.country", "give the Country a value");
    assertThat(unit.count("City")).isZero();

    unit.persister()
        .createReferrers(unit.persister().create(Country.class, each -> set(each, "code", "NO")));
    assertThat(unit.rows("SELECT country_code FROM City")).containsExactly("NO");
  }

  @Test
  void eachMapGainsAMemberUnderAKeyThatIsFree() {
    Album album = unit.persister().create(Album.class);

    unit.persister().createReferrers(album);
    unit.persister().createReferrers(album);

    assertThat(unit.count("covers")).isEqualTo(2);
    assertThat(unit.count("Photo WHERE album_id IS NOT NULL")).isEqualTo(2);
  }

  @Test
  void aNewRowGetsWhatItCascadesToAndThatGetsReferrers() {
    unit.persister().createReferrers(unit.persister().create(Photo.class));

    assertThat(unit.count("Print p, Photo f WHERE f.album_id = p.gift_id")).isEqualTo(1);
  }
}
