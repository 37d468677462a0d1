package com.example.demo;

/** A change that the account does not allow. */
public class UserException extends Exception {
    private static final long serialVersionUID = 1L;

    private String errorCode;

    public UserException() { }

    public UserException(String message, String errorCode) {
        super(message);
        this.errorCode = errorCode;
    }

    public String getErrorCode() { return errorCode; }
}
