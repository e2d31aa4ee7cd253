@echo off
rem Runs launch.py with a Python of 3.11 or newer. PYTHON names one that is not on PATH.
setlocal
set "found="
if defined PYTHON call :try "%PYTHON:"=%"
call :try py -3
call :try python
call :try python3
call :try "%~dp0..\.venv\Scripts\python.exe"
if not defined found (
    echo Worldkeep needs Python 3.11 or newer. Install it, or set PYTHON to its path. 1>&2
    exit /b 1
)
%found% "%~dp0launch.py" %*
exit /b %errorlevel%

:try
if defined found exit /b
call %* -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>&1 && set found=%*
exit /b
