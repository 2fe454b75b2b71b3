# Each {{N}} stands for the text of LDBC's update N.
Feature: Updates

  Background:
    Given an empty graph
    And having executed:
      """
      CREATE (:Person {id: 1}), (:Person {id: 2}), (:Place:City {id: 1}), (:Place:Country {id: 2}),
             (:Organisation {id: 1}), (:Organisation {id: 2}), (:Tag {id: 1}), (:Tag {id: 2}), (:Tag {id: 3}),
             (:Forum {id: 1}), (:Message:Post {id: 1}), (:Message:Comment {id: 2})
      """
    And parameters are:
      | creationDate | 50        |
      | locationIP   | '1.2.3.4' |
      | browserUsed  | 'Lynx'    |
      | tagIds       | [1, 3]    |

  Scenario Outline: Adding a person
    And parameters are:
      | cityId          | 1            |
      | personId        | 9            |
      | personFirstName | 'Ann'        |
      | personLastName  | 'Lee'        |
      | gender          | 'female'     |
      | birthday        | 7            |
      | languages       | ['en', 'sv'] |
      | emails          | []           |
      | studyAt         | <studies>    |
      | workAt          | [[2, 2005]]  |
    When executing query:
      """
      {{1}}
      """
    Then the side effects should be:
      | +nodes         | 1               |
      | +relationships | <relationships> |
      | +properties    | <properties>    |
    When executing control query: MATCH (p:Person {id: 9})-[r]->(o) RETURN p, collect({r: r, to: o.id}) AS links
    Then the result should be (ignoring element order for lists):
      | p | links |
      | (:Person {id: 9, firstName: 'Ann', lastName: 'Lee', gender: 'female', birthday: 7, creationDate: 50, locationIP: '1.2.3.4', browserUsed: 'Lynx', languages: ['en', 'sv'], email: []}) | [{r: [:IS_LOCATED_IN], to: 1}, {r: [:HAS_INTEREST], to: 1}, {r: [:HAS_INTEREST], to: 3}<more>] |

    # An empty list ends the rows, so the query as written adds no job to a person who never studied.
    Examples:
      | studies     | relationships | properties | more |
      | [[1, 2001]] | 5             | 12         | , {r: [:STUDY_AT {classYear: 2001}], to: 1}, {r: [:WORKS_AT {workFrom: 2005}], to: 2} |
      | []          | 3             | 10         |      |

  Scenario: Liking a post
    And parameters are:
      | personId | 2 |
      | postId   | 1 |
    When executing query:
      """
      {{2}}
      """
    Then the side effects should be:
      | +relationships | 1 |
      | +properties    | 1 |
    When executing control query: MATCH p = ()-->() RETURN p
    Then the result should be, in any order:
      | p                                                                        |
      | <(:Person {id: 2})-[:LIKES {creationDate: 50}]->(:Message:Post {id: 1})> |

  Scenario: Liking a comment
    And parameters are:
      | personId  | 1 |
      | commentId | 2 |
    When executing query:
      """
      {{3}}
      """
    Then the side effects should be:
      | +relationships | 1 |
      | +properties    | 1 |
    When executing control query: MATCH p = ()-->() RETURN p
    Then the result should be, in any order:
      | p |
      | <(:Person {id: 1})-[:LIKES {creationDate: 50}]->(:Message:Comment {id: 2})> |

  Scenario: Adding a forum
    And parameters are:
      | moderatorPersonId | 2      |
      | forumId           | 9      |
      | forumTitle        | 'Cats' |
    When executing query:
      """
      {{4}}
      """
    Then the side effects should be:
      | +nodes         | 1 |
      | +relationships | 3 |
      | +properties    | 3 |
    When executing control query: MATCH (n {id: 9})-[r]-(o) RETURN type(r) AS type, startNode(r) = n AS out, o
    Then the result should be, in any order:
      | type            | out  | o                 |
      | 'HAS_MODERATOR' | true | (:Person {id: 2}) |
      | 'HAS_TAG'       | true | (:Tag {id: 1})    |
      | 'HAS_TAG'       | true | (:Tag {id: 3})    |
    When executing control query: MATCH (n {id: 9}) RETURN n
    Then the result should be, in any order:
      | n                                                 |
      | (:Forum {id: 9, title: 'Cats', creationDate: 50}) |

  Scenario: Joining a forum
    And parameters are:
      | forumId  | 1  |
      | personId | 2  |
      | joinDate | 60 |
    When executing query:
      """
      {{5}}
      """
    Then the side effects should be:
      | +relationships | 1 |
      | +properties    | 1 |
    When executing control query: MATCH p = ()-->() RETURN p
    Then the result should be, in any order:
      | p                                                                  |
      | <(:Forum {id: 1})-[:HAS_MEMBER {joinDate: 60}]->(:Person {id: 2})> |

  Scenario: Adding a post
    And parameters are:
      | authorPersonId | 1         |
      | countryId      | 2         |
      | forumId        | 1         |
      | postId         | 9         |
      | language       | 'en'      |
      | content        | ''        |
      | imageFile      | 'cat.png' |
      | length         | 0         |
    When executing query:
      """
      {{6}}
      """
    Then the side effects should be:
      | +nodes         | 1 |
      | +relationships | 5 |
      | +properties    | 7 |
    When executing control query: MATCH (n {id: 9})-[r]-(o) RETURN type(r) AS type, startNode(r) = n AS out, o
    Then the result should be, in any order:
      | type            | out   | o                        |
      | 'HAS_CREATOR'   | true  | (:Person {id: 1})        |
      | 'IS_LOCATED_IN' | true  | (:Place:Country {id: 2}) |
      | 'HAS_TAG'       | true  | (:Tag {id: 1})           |
      | 'HAS_TAG'       | true  | (:Tag {id: 3})           |
      | 'CONTAINER_OF'  | false | (:Forum {id: 1})         |
    When executing control query: MATCH (n {id: 9}) RETURN n
    Then the result should be, in any order:
      | n |
      | (:Message:Post {id: 9, creationDate: 50, locationIP: '1.2.3.4', browserUsed: 'Lynx', language: 'en', imageFile: 'cat.png', length: 0}) |

  Scenario: Adding a comment
    And parameters are:
      | authorPersonId   | 1    |
      | countryId        | 2    |
      | replyToPostId    | -1   |
      | replyToCommentId | 2    |
      | commentId        | 9    |
      | content          | 'Hi' |
      | length           | 2    |
    When executing query:
      """
      {{7}}
      """
    Then the side effects should be:
      | +nodes         | 1 |
      | +relationships | 5 |
      | +properties    | 6 |
    When executing control query: MATCH (n {id: 9})-[r]-(o) RETURN type(r) AS type, startNode(r) = n AS out, o
    Then the result should be, in any order:
      | type            | out  | o                          |
      | 'HAS_CREATOR'   | true | (:Person {id: 1})          |
      | 'IS_LOCATED_IN' | true | (:Place:Country {id: 2})   |
      | 'HAS_TAG'       | true | (:Tag {id: 1})             |
      | 'HAS_TAG'       | true | (:Tag {id: 3})             |
      | 'REPLY_OF'      | true | (:Message:Comment {id: 2}) |
    When executing control query: MATCH (n {id: 9}) RETURN n
    Then the result should be, in any order:
      | n |
      | (:Message:Comment {id: 9, creationDate: 50, locationIP: '1.2.3.4', browserUsed: 'Lynx', content: 'Hi', length: 2}) |

  Scenario: Adding a friendship
    And parameters are:
      | person1Id | 2 |
      | person2Id | 1 |
    When executing query:
      """
      {{8}}
      """
    Then the side effects should be:
      | +relationships | 1 |
      | +properties    | 1 |
    When executing control query: MATCH p = ()-->() RETURN p
    Then the result should be, in any order:
      | p                                                                  |
      | <(:Person {id: 2})-[:KNOWS {creationDate: 50}]->(:Person {id: 1})> |
