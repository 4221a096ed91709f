package org.testgraph.snapshot;

import java.util.List;
import org.testgraph.testing.Engine;

/** Every column type of each database, with some awkward values as SQL. */
final class ColumnTypes {
  /** A type and its values. */
  record Type(String sql, List<String> values) {}

  private static final String COMMON =
      """
      SMALLINT | -32768 | 7
      BIGINT | 9223372036854775807 | 9223372036854775806 | 0
      DECIMAL(30, 9) | 12345678901234567890.123456789 | -0.10 | 0
      REAL | 1.2345678 | 1.2345679 | -3e30
      DOUBLE PRECISION | 0.1 | 0.30000000000000004 | 1e-300
      CHAR(5) | 'a' | 'A' | ''
      VARCHAR(40) | 'it''s ? -- "x"' | 'a' | 'a ' | 'A' | '' | 'é€😀' | 'null'
      DATE | '1582-10-04' | '2024-02-29' | '9999-12-31'
      TIME | '00:00:00' | '23:59:59'
      BOOLEAN | TRUE | FALSE
      """;

  private static final String DERBY =
      """
      INTEGER | 1 | -1
      TIMESTAMP | '2024-03-31 02:30:00.123456789' | '1500-01-01 00:00:00' | '2024-10-27 02:30:00'
      LONG VARCHAR | 'long' | ''
      CLOB | 'one' | 'two'
      BLOB | CAST(X'00ff' AS BLOB) | CAST(X'' AS BLOB)
      CHAR(2) FOR BIT DATA | X'0001' | X'ff20'
      VARCHAR(4) FOR BIT DATA | X'00' | X'0000'
      LONG VARCHAR FOR BIT DATA | X'01' | X'02'
      XML | XMLPARSE(DOCUMENT '<a> b</a>' PRESERVE WHITESPACE) | XMLPARSE(DOCUMENT '<c/>' PRESERVE WHITESPACE)
      """;

  private static final String H2 =
      """
      TINYINT | -128 | 1
      TIMESTAMP(9) | '2024-03-31 02:30:00.123456789' | '1500-01-01 00:00:00'
      TIMESTAMP(9) WITH TIME ZONE | '2024-01-01 12:00:00+02' | '2024-01-01 10:00:00.5+00'
      TIME(9) WITH TIME ZONE | '12:00:00.000000001+02' | '10:00:00+00'
      VARCHAR_IGNORECASE(5) | 'a' | 'B'
      CLOB | 'one' | ''
      BLOB | X'00ff' | X''
      BINARY(2) | X'0001' | X'ff00'
      VARBINARY(4) | X'00' | X'0000'
      DECFLOAT | 1e400 | 1e-400 | 0.5
      UUID | '00000000-0000-0000-0000-000000000001' | 'ffffffff-0000-0000-0000-000000000000'
      JSON | JSON '{"a":[1,null]}' | JSON '"text"' | JSON 'null'
      ENUM('b', 'a') | 'a' | 'b'
      INTERVAL DAY TO SECOND | INTERVAL '1 02:03:04.5' DAY TO SECOND | INTERVAL '-1' DAY
      INTERVAL YEAR TO MONTH | INTERVAL '1-2' YEAR TO MONTH | INTERVAL '0' YEAR
      INTEGER ARRAY | ARRAY[1, NULL] | ARRAY[]
      VARCHAR(5) ARRAY ARRAY | ARRAY[ARRAY['a,b'], ARRAY[]] | ARRAY[ARRAY['c']]
      GEOMETRY | 'POINT (1 2)' | 'SRID=4326;LINESTRING (0 0, 1 1)'
      JAVA_OBJECT | CAST(X'aced000574000161' AS JAVA_OBJECT) | CAST(X'aced000574000162' AS JAVA_OBJECT)
      ROW(a INT, b VARCHAR(5)) | ROW(1, 'x') | ROW(NULL, 'y')
      """;

  private static final String MYSQL =
      """
      TINYINT(1) | 0 | 2 | -1
      BIGINT UNSIGNED | 18446744073709551615 | 18446744073709551614
      MEDIUMINT ZEROFILL | 5 | 16777215
      FLOAT | 1.2345678 | 1.2345679
      BIT(1) | b'1' | b'0'
      BIT(64) | 18446744073709551615 | b'101'
      DATETIME(6) | '2024-03-31 02:30:00.123456' | '1000-01-01 00:00:00'
      TIMESTAMP(6) NULL ON UPDATE CURRENT_TIMESTAMP(6) | '2024-03-31 02:30:00.5' | '1971-01-01 00:00:00'
      TIME(6) | '-838:59:59' | '100:00:00.000001'
      YEAR | 1901 | 0 | 2155
      TINYTEXT | 'a' | 'A'
      LONGTEXT | 'one' | ''
      VARCHAR(5) CHARACTER SET latin1 | 'é' | 'e'
      BINARY(2) | X'0001' | X'ff00'
      VARBINARY(4) | X'00' | X'27ff5c'
      BLOB | X'00ff' | X''
      JSON | '{"a": [1.0, null]}' | '"text"' | 'null'
      ENUM('2', '1', '') | '1' | '2' | ''
      SET('a', 'b') | 'a,b' | ''
      GEOMETRY | ST_GeomFromText('POINT(1 2)') | ST_GeomFromText('LINESTRING(0 0, 1 1)')
      POINT | ST_GeomFromText('POINT(1 2)', 4326) | ST_GeomFromText('POINT(3 4)')
      """;

  private static final String POSTGRES =
      """
      NUMERIC | 1.0 | 1.00 | 'NaN'
      FLOAT8 | 'Infinity' | '-0' | 0
      MONEY | 1.5 | -1000
      TEXT | E'a\\\\b' | ''
      "char" | 'a' | 'b'
      NAME | 'a' | 'b'
      BYTEA | '\\x00ff' | ''
      TIMESTAMP | '2024-03-31 02:30:00.123456' | 'infinity' | '0044-03-15 BC'
      TIMESTAMPTZ | '2024-01-01 12:00:00+02' | '1800-01-01 00:00:00+00'
      TIMETZ | '12:00:00+02' | '24:00:00+00'
      INTERVAL | '1 month -2 days' | '24 hours' | '1 day'
      UUID | '00000000-0000-0000-0000-000000000001' | 'ffffffff-0000-0000-0000-000000000000'
      JSON | '{"a":  1, "a": 2}' | 'null'
      JSONB | '{"a": [1.0]}' | '"text"'
      JSONPATH | '$.a' | '$.b'
      XML | '<a> b</a>' | 'text<b/>'
      BIT(3) | B'101' | B'000'
      VARBIT | B'1' | B''
      INET | '10.0.0.1' | '10.0.0.1/8'
      CIDR | '10.0.0.0/8' | '::1'
      MACADDR | '08:00:2b:01:02:03' | '08:00:2b:01:02:04'
      MACADDR8 | '08:00:2b:01:02:03' | '08:00:2b:01:02:04'
      POINT | '(1,2)' | '(0.1,0)'
      LINE | '{1,2,3}' | '{1,0,0}'
      LSEG | '[(0,0),(1,1)]' | '[(0,0),(2,2)]'
      BOX | '(1,1),(0,0)' | '(2,2),(1,1)'
      PATH | '[(0,0),(1,1)]' | '((0,0),(1,1))'
      POLYGON | '((0,0),(1,1),(1,0))' | '((0,0),(2,2),(2,0))'
      CIRCLE | '<(0,0),1>' | '<(1,1),1>'
      TSVECTOR | 'a:1 b' | ''
      TSQUERY | 'a & b' | '!c'
      OID | 1 | 4294967295
      PG_LSN | '1/2' | '0/0'
      INT4RANGE | '[1,5)' | 'empty'
      TSTZRANGE | '[2024-01-01+02,)' | '(,)'
      INT4MULTIRANGE | '{[1,2),[4,5)}' | '{}'
      INT[] | '[0:1]={1,NULL}' | '{{1},{2}}' | '{}'
      TEXT[] | '{"a,b","NULL",""}' | '{NULL}'
      mood | 'sad' | 'glad'
      mood[] | '{sad}' | '{}'
      positive | 1 | 2
      pair | '(1,"a b")' | '(,)'
      """;

  private ColumnTypes() {}

  /** The statements that make the types which a schema may define itself. */
  static List<String> definitions() {
    return Engine.is(Engine.POSTGRES)
        ? List.of(
            "CREATE TYPE mood AS ENUM ('sad', 'glad')",
            "CREATE DOMAIN positive AS INT CHECK (VALUE > 0)",
            "CREATE TYPE pair AS (a INT, b TEXT)")
        : List.of();
  }

  static List<Type> all() {
    String own =
        switch (Engine.current()) {
          case DERBY -> DERBY;
          case H2 -> H2;
          case MARIADB, MYSQL -> MYSQL;
          case POSTGRES -> POSTGRES;
        };
    return (COMMON + own)
        .lines()
        .map(line -> List.of(line.split(" \\| ")))
        .map(parts -> new Type(parts.get(0), parts.subList(1, parts.size())))
        .toList();
  }
}
