package example;

import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.orm.jpa.JpaVendorAdapter;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;

/** Units that are configured by hand, each with a database of its own. */
final class Units {
  private Units() {}

  static DataSource database() {
    return new EmbeddedDatabaseBuilder()
        .setType(EmbeddedDatabaseType.H2)
        .generateUniqueName(true)
        .build();
  }

  static LocalContainerEntityManagerFactoryBean onHibernate(String name, DataSource database) {
    return unit(name, database, new HibernateJpaVendorAdapter());
  }

  static LocalContainerEntityManagerFactoryBean unit(
      String name, DataSource database, JpaVendorAdapter provider) {
    LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
    factory.setPersistenceUnitName(name);
    factory.setDataSource(database);
    factory.setPackagesToScan("example");
    factory.setJpaVendorAdapter(provider);
    factory.setJpaPropertyMap(
        Map.of(
            "jakarta.persistence.schema-generation.database.action",
            "create",
            "eclipselink.weaving",
            "false"));
    return factory;
  }

  static Author author(String name) {
    Author author = new Author();
    author.name = name;
    return author;
  }

  static List<String> authorsIn(DataSource database) {
    return new JdbcTemplate(database)
        .queryForList("select name from author order by name", String.class);
  }
}
