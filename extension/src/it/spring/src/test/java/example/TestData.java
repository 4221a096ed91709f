package example;

import java.util.function.UnaryOperator;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.testgraph.EntityPersister;

@TestConfiguration
class TestData {
  @Bean
  UnaryOperator<EntityPersister> oneAuthorForAllBooks() {
    return persister -> persister.reusing(persister.create(Author.class));
  }
}
