package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.eclipse.persistence.annotations.Partitioned;
import org.eclipse.persistence.annotations.RangePartition;
import org.eclipse.persistence.annotations.RangePartitioning;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.testing.Database;
import org.testgraph.testing.Factories;

/** Rows with ids from 100 are in a second database. */
class PartitionsTest {
  @Entity(name = "Shard")
  @Partitioned("byId")
  @RangePartitioning(
      name = "byId",
      partitionColumn = @Column(name = "ID"),
      partitionValueType = Long.class,
      unionUnpartitionableQueries = true,
      partitions = {
        @RangePartition(connectionPool = "default", startValue = "0", endValue = "99"),
        @RangePartition(connectionPool = "far", startValue = "100")
      })
  static class Shard {
    @Id long id;
    @ManyToOne Region region;
  }

  @Entity(name = "Region")
  static class Region {
    @Id long id;
  }

  private static Shard shard(long id) {
    Shard shard = new Shard();
    shard.id = id;
    return shard;
  }

  @Test
  void rowsGoThroughTheProviderAndLinksThatCannotBeReadAreRefused() {
    try (Database near = new Database();
        Database far = new Database();
        EntityManagerFactory factory =
            Factories.open(
                PartitionsTest.class,
                Map.of(
                    "jakarta.persistence.jdbc.url",
                    near.url(),
                    "eclipselink.connection-pool.far.url",
                    far.url(),
                    "eclipselink.weaving",
                    Factories.isWoven() ? "static" : "false"));
        EntityManager em = factory.createEntityManager()) {
      for (Database each : List.of(near, far)) {
        each.execute("CREATE TABLE Shard (id BIGINT PRIMARY KEY, region_id BIGINT)");
      }
      near.execute("CREATE TABLE Region (id BIGINT PRIMARY KEY)");
      EntityPersister persister = EntityPersister.of(em);

      persister.persistAll(LongStream.range(90, 110).mapToObj(PartitionsTest::shard).toList());
      em.clear();
      assertThatThrownBy(() -> persister.persist(shard(100)))
          .hasMessageContaining("the row with id 100 exists");
      em.clear();
      persister.removeAll(List.of(shard(90), shard(100)));

      assertThat(List.of(near, far))
          .allSatisfy(each -> assertThat(each.rows("SELECT id FROM Shard")).hasSize(9));
      Region region = persister.create(Region.class);
      assertThatThrownBy(() -> persister.remove(region))
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("Shard is partitioned")
          .hasMessageContaining("Shard.region");
    }
  }
}
