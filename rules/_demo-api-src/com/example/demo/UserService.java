package com.example.demo;

import java.util.List;
import java.util.Map;

public interface UserService {
    User getUser(long id);

    Map<Long, User> getUsers(List<Long> ids);

    Result<Page<User>> searchUsers(UserQuery query);

    User saveUser(User user) throws UserException;

    String greet(String name);
}
