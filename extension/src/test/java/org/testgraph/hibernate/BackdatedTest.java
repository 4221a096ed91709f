package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import org.hibernate.annotations.CreationTimestamp;
import org.hibernate.annotations.SourceType;
import org.hibernate.annotations.UpdateTimestamp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Hibernate's generators run at the insert, after every callback. */
class BackdatedTest {
  @RegisterExtension
  static Unit unit = new Unit(BackdatedTest.class).with("hibernate.jdbc.time_zone", "Asia/Tokyo");

  @Entity(name = "Visit")
  static class Visit {
    @Id @GeneratedValue Long id;
    @CreationTimestamp Instant made;
    @UpdateTimestamp LocalDateTime changed;

    @CreationTimestamp(source = SourceType.DB)
    LocalDateTime saved;
  }

  @Test
  void generatedTimesCanBeBackdated() {
    Instant moment = Instant.parse("2001-02-03T04:05:06Z");
    LocalDateTime time = LocalDateTime.of(2002, 3, 4, 5, 6);

    Visit visit =
        unit.persister()
            .withValue(Visit.class, "made", n -> moment)
            .withValue(Visit.class, "changed", n -> time)
            .withValue(Visit.class, "saved", n -> time)
            .create(Visit.class);
    unit.evictAll();

    for (Visit each : List.of(visit, unit.detached(visit))) {
      assertThat(List.<Object>of(each.made, each.changed, each.saved))
          .containsExactly(moment, time, time);
    }
  }
}
