package com.example.demo;

import java.io.Serializable;

/** Which users to find; a field that is null matches all. */
public class UserQuery implements Serializable {
    private static final long serialVersionUID = 1L;

    private String keyword;
    private UserStatus status;
    private int pageNo;
    private int pageSize;

    public String getKeyword() { return keyword; }
    public void setKeyword(String keyword) { this.keyword = keyword; }

    public UserStatus getStatus() { return status; }
    public void setStatus(UserStatus status) { this.status = status; }

    public int getPageNo() { return pageNo; }
    public void setPageNo(int pageNo) { this.pageNo = pageNo; }

    public int getPageSize() { return pageSize; }
    public void setPageSize(int pageSize) { this.pageSize = pageSize; }
}
