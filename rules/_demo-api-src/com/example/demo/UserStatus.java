package com.example.demo;

public enum UserStatus { ACTIVE, LOCKED, CLOSED }
