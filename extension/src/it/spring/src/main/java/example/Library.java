package example;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Library {}
