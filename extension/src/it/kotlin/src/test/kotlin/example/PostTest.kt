package example

import java.time.Instant
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest
import org.testgraph.EntityPersister

@DataJpaTest
class PostTest(@param:Autowired val persister: EntityPersister) {
  private fun <T : Any> stored(entity: T): T {
    persister.entityManager().clear()
    return persister.reload(entity)
  }

  @Test
  fun `what cannot be null is filled, and defaults are kept`() {
    val post = stored(persister.create(Post::class.java))

    assertThat(post.title).startsWith("title-")
    assertThat(post.status).isEqualTo("draft")
    assertThat(post.summary).isNull()
    assertThat(post.author.karma).isEqualTo(10)
    assertThat(post.author.nickname).isNotBlank()
  }

  @Test
  fun `an init block and an embeddable get what they require`() {
    val authors = persister.createAll(Author::class.java, 2).map(::stored)

    assertThat(authors).allSatisfy { assertThat(it.email).contains("@") }
    assertThat(authors[0].address.town).isNotBlank()
    assertThat(authors[0].address.street).isNull()
    assertThat(authors[0].address.country).isEqualTo("GB")
  }

  @Test
  fun `a lateinit link gets a target`() {
    assertThat(stored(persister.create(Comment::class.java)).post.author.id).isPositive()
  }

  @Test
  fun `a val is set by withValue`() {
    val post = persister
      .withValue(Post::class.java, "title") { n -> "Part $n" }
      .withValue(Post::class.java, "written") { Instant.EPOCH }
      .create(Post::class.java) { it.comments += Comment("First") }

    assertThat(stored(post).title).isEqualTo("Part 1")
    assertThat(stored(post).written).isEqualTo(Instant.EPOCH)
    assertThat(stored(post).comments).hasSize(1)
  }

  @Test
  fun `createFrom completes what a constructor has made`() {
    val comment = persister.createFrom(Comment("Well put"))

    assertThat(stored(comment).post.status).isEqualTo("draft")
  }
}
