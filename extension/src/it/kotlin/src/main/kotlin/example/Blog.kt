package example

import jakarta.persistence.Embeddable
import jakarta.persistence.Embedded
import jakarta.persistence.Entity
import jakarta.persistence.GeneratedValue
import jakarta.persistence.Id
import jakarta.persistence.ManyToOne
import jakarta.persistence.OneToMany
import java.time.Instant
import org.hibernate.annotations.CreationTimestamp
import org.springframework.boot.autoconfigure.SpringBootApplication

@SpringBootApplication class Blog

@Entity
class Post(
  val title: String,
  @ManyToOne val author: Author,
  var summary: String? = null,
  var status: String = "draft",
  @OneToMany(mappedBy = "post") val comments: MutableList<Comment> = mutableListOf(),
  @Id @GeneratedValue val id: Long? = null,
) {
  @CreationTimestamp lateinit var written: Instant
}

@Entity
class Author(val email: String, @Embedded val address: Address) {
  @Id @GeneratedValue val id: Long = 0
  val karma: Int = 10
  lateinit var nickname: String

  init {
    require("@" in email) { "not an address: $email" }
  }
}

@Embeddable data class Address(val town: String, val street: String?, val country: String = "GB")

@Entity
class Comment(val text: String) {
  @Id @GeneratedValue var id: Long? = null
  @ManyToOne lateinit var post: Post
}
